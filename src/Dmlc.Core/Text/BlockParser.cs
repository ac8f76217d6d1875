namespace Dmlc.Text;

/// <summary>
/// Finds the sentences and tokens of one file: where it may be cut into blocks, and where the tokens of a block lie.
/// It makes no object for a token, and is safe to share between threads.
/// </summary>
internal abstract class BlockParser
{
    /// <summary>Whether an empty line ends a paragraph. Elsewhere it ends only a sentence.</summary>
    public virtual bool HasParagraphs => false;

    /// <summary>The length of the text up to and including its last line end.</summary>
    public static int WholeLines(ReadOnlySpan<byte> text) => text.LastIndexOf((byte)'\n') + 1;

    /// <summary>How much of some text is whole sentences. Zero asks for more text.</summary>
    public virtual int Cut(ReadOnlySpan<byte> text) => WholeLines(text);

    public abstract void Parse(TextBlock block);

    /// <summary>What the file calls a sentence, given what stands before it on its line.</summary>
    public virtual string LabelOf(ReadOnlySpan<byte> before) => "";

    /// <summary>The length of the text up to and including its last blank line.</summary>
    protected static int WholeParagraphs(ReadOnlySpan<byte> text)
    {
        for (int end = WholeLines(text); end > 0;)
        {
            int start = WholeLines(text[..(end - 1)]);
            if (!text[start..end].ContainsAnyExceptInRange((byte)0, (byte)' '))
                return end;
            end = start;
        }

        return 0;
    }
}
