using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using Dmlc.Text;
using Dmlc.Writing;

namespace Dmlc.Formats.Plain;

/// <summary>A token a line, with an optional tag after a tab, and an empty line after each sentence.</summary>
internal sealed class TokensFormat() : SentenceFormat("tokens")
{
    public override FormatWriter Writer =>
        new("tsv", (tokens, trace) => new ColumnFormatter(tokens, tokens.Options.Offsets ? trace : null))
        {
            Extensions = [".tsv"],
        };

    public override bool Recognises(FileStart start) => LineShapes.HasTokenPerLine(start);

    public override BlockParser NewParser(ParserSetup setup) => new TokensParser();
}

internal sealed class TokensParser : BlockParser
{
    public override int Cut(ReadOnlySpan<byte> text) => WholeParagraphs(text);

    public override void Parse(TextBlock block)
    {
        for (int position = 0; block.NextLine(ref position, out Extent line);)
        {
            if (!block[line].ContainsAnyExceptInRange((byte)0, (byte)' '))
            {
                block.EndSentence();
                continue;
            }
            (Extent word, Extent tag) = WordAndTag(block, line);
            block.Words.Add(word);
            block.Tags.Add(tag);
        }

        block.EndSentence();
    }

    /// <summary>A line's first two cells. The second may be empty.</summary>
    public static (Extent Word, Extent Tag) WordAndTag(TextBlock block, Extent line)
    {
        Extent word = FirstCell(block, line);
        Extent tag =
            word.End < line.End ? FirstCell(block, Extent.Between(word.End + 1, line.End)) : new Extent(line.End, 0);
        if (!block[word].ContainsAnyExceptInRange((byte)0, (byte)' '))
        {
            throw block.Error(
                line.Start,
                $"{block.Quote(line)} has no word before its tab. Add the word, or delete the line."
            );
        }

        return (block.Trim(word) is { Length: > 0 } trimmed ? trimmed : word, block.Trim(tag));
    }

    private static Extent FirstCell(TextBlock block, Extent cells) =>
        block[cells].IndexOf((byte)'\t') is >= 0 and var tab ? cells with { Length = tab } : cells;
}

/// <summary>A token a line, with tabs between its word, its tag and whatever else was asked for.</summary>
internal sealed class ColumnFormatter(TokenFacts tokens, Trace? trace) : SentenceFormatter(trace)
{
    private readonly bool hasExtras = tokens.Options.HasExtras;

    /// <summary>By tag: all that follows a word on its line, and then a vector of padding.</summary>
    private readonly byte[][] lineEnds =
    [
        .. tokens.TagNames.Select(tag => Encoding.UTF8.GetBytes($"\t{tag}\n" + new string(' ', Vector128<byte>.Count))),
    ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Format(TextBlock block, Extent sentence)
    {
        if (!hasExtras)
        {
            FormatPlain(block, sentence);
            return;
        }

        bool hasOffsets = tokens.Options.Offsets;
        for (int token = sentence.Start; token < sentence.End; token++)
        {
            Text.Add(block[block.Words[token]]);
            AppendColumns(tokens, token);
            if (hasOffsets)
                AppendPlace(RangeOf(block, token));
            Text.Add((byte)'\n');
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FormatPlain(TextBlock block, Extent sentence)
    {
        ReadOnlySpan<byte> bytes = block.Bytes;
        for (int token = sentence.Start; token < sentence.End; token++)
        {
            Extent word = block.Words[token];
            AppendShort(bytes[word.Start..], word.Length);
            byte[] lineEnd = lineEnds[tokens.TagId(token)];
            AppendShort(lineEnd, lineEnd.Length - Vector128<byte>.Count);
        }
    }

    /// <summary>Copying one whole vector is quicker than finding out how few bytes are wanted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AppendShort(ReadOnlySpan<byte> source, int length)
    {
        if (length > Vector128<byte>.Count || source.Length < Vector128<byte>.Count)
        {
            Text.Add(source[..length]);
            return;
        }

        int end = Text.Count + length;
        Vector128.Create(source).CopyTo(Text.Extend(Vector128<byte>.Count));
        Text.Truncate(end);
    }

    private void AppendPlace((long Start, long End) range) =>
        Append($"\t{InputException.Printable(Place.Document)}\t{Place.Paragraph}\t{range.Start}\t{range.End}");
}
