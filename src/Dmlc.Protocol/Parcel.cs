using System.Runtime.InteropServices;
using Dmlc.Grammars;
using Dmlc.Storage;
using Google.Protobuf;

namespace Dmlc.Protocol;

/// <summary>
/// A message with its large arrays beside it. Protobuf's parser would make a copy of each array that a message held,
/// so the message has an <see cref="Attachment"/> in its place.
/// <code>
/// | attachment | attachment | ... | the length of the message | the message | its length again |
/// </code>
/// </summary>
internal sealed class Parcel(ByteString content)
{
    public T Message<T>(MessageParser<T> parser)
        where T : IMessage<T>
    {
        BinaryInput.Require(content.Length >= sizeof(int));
        int end = content.Length - sizeof(int);
        int length = MemoryMarshal.Read<int>(content.Span[end..]);
        return parser.ParseFrom(Slice(end - length, length).Span);
    }

    public BinaryInput Open(Attachment attachment) => new(Slice(attachment.Start, attachment.Length));

    public T[] Array<T>(Attachment attachment)
        where T : unmanaged => Open(attachment).Array<T>();

    public (TagSets Tags, double[] Values) Entries(TagValues entries) =>
        (TagSets.Read(Open(entries.Tags)), Array<double>(entries.Values));

    private ReadOnlyMemory<byte> Slice(int start, int length)
    {
        BinaryInput.Require(start >= 0 && length >= 0 && length <= content.Length - start);
        return content.Memory.Slice(start, length);
    }

    public sealed class Writer
    {
        private readonly BinaryOutput output = new();

        public Attachment Attach(Action<BinaryOutput> write)
        {
            int start = output.Bytes.Length;
            write(output);
            return new Attachment { Start = start, Length = output.Bytes.Length - start };
        }

        public Attachment Attach<T>(T[] values)
            where T : unmanaged => Attach(output => output.Array<T>(values));

        public TagValues Attach(TagSets tags, double[] values) =>
            new() { Tags = Attach(tags.Write), Values = Attach(values) };

        /// <summary>Nothing may be attached afterwards.</summary>
        public ByteString Close(IMessage message)
        {
            byte[] bytes = message.ToByteArray();
            output.Array<byte>(bytes);
            output.Value(bytes.Length);
            return UnsafeByteOperations.UnsafeWrap(output.Memory);
        }
    }
}
