using Dmlc.Protocol;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Tagging.Output;
using Dmlc.Text;
using Dmlc.Text.Formats;
using Google.Protobuf;

namespace Dmlc.EmWorkers;

/// <summary>Tags batches with one model, by the same code as <c>dmlc tag</c>. Threads may share it.</summary>
internal sealed class BatchTagger(Model model, ReadOptions reading, OutputOptions options)
{
    /// <summary>Batches come file by file, and the format of prose takes time to make.</summary>
    private volatile BuiltFormat? lastFormat;

    public static BatchTagger Open(TaggerSetup setup)
    {
        (Model model, ReadOptions reading, OutputOptions options) = TaggingCodec.Decode(setup);
        return new BatchTagger(model, reading, options);
    }

    public TaggedBatch Tag(TextBatch batch)
    {
        SentenceFormat format = FormatOf(batch);
        using var output = new MemoryStream();
        var trace = Trace.Read(new BinaryInput(batch.Trace.Memory), batch.File, format);
        var file = new TaggedFile(trace, format.Kind, options, output);
        string fault = "";
        try
        {
            IBlockWorker writer = model.Decoder.NewWriter(model, file);
            var text = new TextBlock();
            foreach (Block block in batch.Blocks)
            {
                text.Load(batch.File, block.Line, block.Column, block.Text.Span);
                format.Parse(text);
                writer.Process(text);
                writer.Finish(text);
            }
        }
        catch (InputException error)
        {
            fault = error.Message;
        }

        return new TaggedBatch
        {
            Output = UnsafeByteOperations.UnsafeWrap(output.GetBuffer().AsMemory(0, (int)output.Length)),
            Tokens = file.Tokens,
            GuessedTokens = file.GuessedTokens,
            Fault = fault,
        };
    }

    private SentenceFormat FormatOf(TextBatch batch)
    {
        var key = (batch.Format, batch.IsDocument, batch.Sample);
        if (lastFormat is { } last && last.Key == key)
            return last.Format;
        var recipe = new FormatRecipe((TextFormat)batch.Format, batch.IsDocument, batch.Sample.ToByteArray());
        SentenceFormat format = recipe.Build(batch.File, reading, () => model.KnownWords);
        lastFormat = new BuiltFormat(key, format);
        return format;
    }

    private sealed record BuiltFormat((int Format, bool IsDocument, ByteString Sample) Key, SentenceFormat Format);
}
