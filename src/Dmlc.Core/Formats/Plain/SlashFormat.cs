using Dmlc.Settings;
using Dmlc.Text;
using Dmlc.Writing;

namespace Dmlc.Formats.Plain;

/// <summary>A sentence a line of <c>word/TAG</c> tokens, each split at its last slash.</summary>
internal sealed class SlashFormat() : SentenceFormat("slash")
{
    public override FormatWriter Writer => new(Name, (tokens, _) => new SlashFormatter(tokens)) { TakesExtras = false };

    public override bool Recognises(FileStart start) =>
        LineShapes.AreSlashed(start.Lines) && !LineShapes.HasTokenPerLine(start);

    /// <summary>A list with one item on each line, or with tabs, is a table.</summary>
    public override bool ServesAsDictionary(FileStart start) =>
        !start.HasTab && start.Lines.Any(line => line.Contains(' ')) && LineShapes.AreSlashed(start.Lines);

    public override BlockParser NewParser(ParserSetup setup) => new SlashParser();
}

internal sealed class SlashParser : LinesParser
{
    public override void Parse(TextBlock block)
    {
        base.Parse(block);
        foreach (ref Extent word in block.Words.Span)
        {
            int slash = Divider(block[word]);
            if (slash <= 0)
            {
                throw block.Error(
                    word.Start,
                    $"{block.Quote(word)} is not word/TAG. Add its tag, or /_ if it has none yet, "
                        + $"or use {Setting.TextFormat.With(TextFormat.Lines)} for untagged text."
                );
            }

            block.Tags.Add(Extent.Between(word.Start + slash + 1, word.End));
            word = word with { Length = slash };
        }
    }

    /// <summary>A slash at the very end belongs to the tag, as in <c>//</c>, unless the tag is then blank.</summary>
    private static int Divider(ReadOnlySpan<byte> token) =>
        token[..^1].LastIndexOf((byte)'/') is > 0 and var inner ? inner : token.LastIndexOf((byte)'/');
}

/// <summary>A sentence a line of <c>word/TAG</c>.</summary>
internal sealed class SlashFormatter(TokenFacts tokens) : SentenceFormatter(trace: null)
{
    protected override void Format(TextBlock block, Extent sentence)
    {
        for (int token = sentence.Start; token < sentence.End; token++)
        {
            if (token > sentence.Start)
                Text.Add((byte)' ');
            ReadOnlySpan<byte> word = block[block.Words[token]];
            word.Replace(Text.Extend(word.Length), (byte)' ', (byte)'_');
            Text.Add((byte)'/');
            Text.Add(tokens.SpacelessTag(token));
        }
    }
}
