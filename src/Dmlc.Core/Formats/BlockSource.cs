using System.Collections.Concurrent;
using System.Text;
using Dmlc.Documents;
using Dmlc.Input;
using Dmlc.Input.Packing;
using Dmlc.Text;
using Dmlc.Text.Prose;

namespace Dmlc.Formats;

/// <summary>
/// Hands out a file's text in blocks. A document's text has a line for each passage, and its blocks get those passages
/// too.
/// </summary>
internal sealed class BlockSource(TextInput text)
{
    /// <summary>The passages whose lines have been read, and are in no block yet.</summary>
    private ConcurrentQueue<Passage>? waiting;

    public TextInput Text => text;

    public static BlockSource OfPassages(TextInput file, IEnumerable<Passage> passages)
    {
        // A pipe is read ahead on another thread.
        ConcurrentQueue<Passage> waiting = [];
        var lines = new PassageLines(passages, waiting);
        return new BlockSource(TextInput.OfUtf8(file.Name, lines, mayBeQuiet: file.MayBeQuiet)) { waiting = waiting };
    }

    /// <summary>A passage's line. It has as many characters as the passage, so that offsets hold in both.</summary>
    public static string LineOf(Passage passage)
    {
        // The splitter of sentences knows Unicode's paragraph separator. Tokens need their bytes counted as they are.
        char lineBreak = passage.IsTokenized ? ' ' : SentenceSplitter.LineBreak;
        char[] line = [.. passage.Text, '\n'];
        for (int at = 0; at < passage.Text.Length; at++)
        {
            if (line[at] < ' ')
                line[at] = line[at] == '\n' ? lineBreak : ' ';
        }

        return new string(line);
    }

    /// <summary>Moves the next whole sentences into a block; false when none are left.</summary>
    public bool Next(TextBlock block, Cutter cutter)
    {
        bool hasText = text.Next(block, cutter);
        int lines = waiting is null ? 0 : block.Text.Count((byte)'\n');
        while (block.Passages.Count < lines && waiting!.TryDequeue(out Passage? passage))
            block.Passages.Add(passage);
        return hasText;
    }

    /// <summary>It reads a passage only when its bytes are asked for.</summary>
    private sealed class PassageLines(IEnumerable<Passage> passages, ConcurrentQueue<Passage> read)
        : ForwardStream(Null)
    {
        private readonly IEnumerator<Passage> next = passages
            .Where(passage => !string.IsNullOrWhiteSpace(passage.Text))
            .GetEnumerator();

        private ReadOnlyMemory<byte> line;

        public override int Read(Span<byte> buffer)
        {
            if (line.IsEmpty && next.MoveNext())
            {
                read.Enqueue(next.Current);
                line = Encoding.UTF8.GetBytes(LineOf(next.Current));
            }

            int count = Math.Min(buffer.Length, line.Length);
            line.Span[..count].CopyTo(buffer);
            line = line[count..];
            return count;
        }
    }
}
