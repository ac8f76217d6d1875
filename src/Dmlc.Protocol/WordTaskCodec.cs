using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Training.WordTasks;
using Google.Protobuf;

namespace Dmlc.Protocol;

/// <summary>Word tasks on the wire: the name of the task, and then what it writes.</summary>
internal static class WordTaskCodec
{
    public static ByteString Encode(WordTask task)
    {
        var output = new BinaryOutput();
        output.Text(task.GetType().Name);
        task.Write(output);
        return UnsafeByteOperations.UnsafeWrap(output.Memory);
    }

    /// <summary>Does an encoded task, and gives its encoded result.</summary>
    public static ByteString Answer(ByteString request, WordThreads threads)
    {
        var input = new BinaryInput(request.Memory);
        WordTask task = input.Text() switch
        {
            nameof(InflectionTask) => InflectionTask.Read(input, threads),
            nameof(CandidatesTask) => CandidatesTask.Read(input, threads),
            nameof(SharesTask) => SharesTask.Read(input, threads),
            var name => throw new NotSupportedException($"{name} is unknown to this release."),
        };
        var output = new BinaryOutput();
        task.Answer(output);
        return UnsafeByteOperations.UnsafeWrap(output.Memory);
    }
}
