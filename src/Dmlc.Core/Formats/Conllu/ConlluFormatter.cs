using System.Text;
using Dmlc.Documents;
using Dmlc.Text;
using Dmlc.Writing;
using static Dmlc.Writing.TokenFacts;

namespace Dmlc.Formats.Conllu;

/// <summary>Writes text of any other format as CoNLL-U.</summary>
internal sealed class ConlluFormatter(TokenFacts tokens, Trace trace) : SentenceFormatter(trace)
{
    public const string GuessMark = "Guessed=Yes";
    public const string ApprovalMark = "Approved=Yes";

    private readonly IReadOnlyDictionary<string, string>? universal = tokens.Options.UniversalTags;

    /// <summary>
    /// A token's MISC column, with the items of an earlier tagging replaced by those that were asked for.
    /// </summary>
    public static string Misc(string existing, TokenFacts tokens, int token)
    {
        static bool IsOurs(string item) =>
            item is None or GuessMark or ApprovalMark || item.StartsWith("TagProb=", StringComparison.Ordinal);
        List<string> items = [.. existing.Split('|').Where(item => !IsOurs(item))];
        if (tokens.ApprovedAnalysis(token) is not null)
            items.Add(ApprovalMark);
        if (tokens.Options.MarkGuessed && tokens.IsGuessed(token))
            items.Add(GuessMark);
        if (tokens.Options.Probabilities)
            items.Add("TagProb=" + tokens.RoundedProbability(token));
        if (tokens.Gloss(token).Gloss is { } gloss && !items.Exists(IsAnalysis))
        {
            WordMorph? stem = Array.Find(gloss.Morphs, morph => morph.Kind == MorphKind.Stem);
            if (
                stem?.Gloss is { } meaning
                && !items.Exists(item => item.StartsWith("Gloss=", StringComparison.Ordinal))
            )
            {
                items.Add("Gloss=" + MiscValue(meaning));
            }

            items.AddRange(["MSeg=" + MiscValue(gloss.Segmentation), "MGloss=" + MiscValue(gloss.Glosses)]);
        }

        return items.Count == 0 ? None : string.Join('|', items);
    }

    protected override void Format(TextBlock block, Extent sentence)
    {
        bool TouchesNext(int token) =>
            token + 1 < block.Words.Count && block.SourceOf(token).End == block.SourceOf(token + 1).Start;

        Append(Comments(Place, tokens.Options));
        Text.Add("# text ="u8);
        for (int token = sentence.Start; token < sentence.End; token++)
        {
            if (token == sentence.Start || !TouchesNext(token - 1))
                Text.Add((byte)' ');
            Text.Add(FormOf(block[block.Words[token]]));
        }

        Text.Add((byte)'\n');
        Append(Translations(Place.Passage));
        bool isUniversal = tokens.Options.Column == TagColumn.Upos && universal is null;
        for (int token = sentence.Start; token < sentence.End; token++)
        {
            Append($"{token - sentence.Start + 1}\t");
            Text.Add(FormOf(block[block.Words[token]]));
            Text.Add((byte)'\t');
            Append(tokens.Lemma(token) is { } lemma ? Clean(lemma) : None);
            if (universal is null)
                Text.Add(isUniversal ? "\t"u8 : "\t_\t"u8);
            else
                Append($"\t{UniversalTags.Of(tokens.Tag(token), universal)}\t");
            Text.Add(tokens.SpacelessTag(token));
            Text.Add(isUniversal ? "\t_\t_\t_\t_\t_\t"u8 : "\t_\t_\t_\t_\t"u8);

            string misc = TouchesNext(token) ? "SpaceAfter=No" : None;
            if (tokens.Options.Offsets && RangeOf(block, token) is var (start, end))
                misc += $"|TokenRange={start}:{end}";
            Append(tokens.Options.HasExtras ? Misc(misc, tokens, token) : misc);
            Text.Add((byte)'\n');
        }
    }

    /// <summary>The morphemes that a file already has may be a person's, so they stay.</summary>
    private static bool IsAnalysis(string item) =>
        item.StartsWith("MSeg=", StringComparison.Ordinal) || item.StartsWith("MGloss=", StringComparison.Ordinal);

    /// <summary>A bar would end the item, so Universal Dependencies writes it as \p.</summary>
    private static string MiscValue(string text) => Clean(text).Replace("|", "\\p", StringComparison.Ordinal);

    private static ReadOnlySpan<byte> FormOf(ReadOnlySpan<byte> word) =>
        word.ContainsAnyExceptInRange((byte)'!', (byte)'~')
            ? Encoding.UTF8.GetBytes(Clean(Encoding.UTF8.GetString(word)))
            : word;

    /// <summary>CoNLL-U wants composed characters, and no space but a single one between others.</summary>
    public static string Clean(string text)
    {
        string spaced = text.Any(char.IsWhiteSpace)
            ? string.Join(' ', text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            : text;
        return spaced.Length > 0 ? Normalization.Compose(InputException.Printable(spaced)) : None;
    }

    /// <summary>The lines that say where a sentence stands.</summary>
    public static string Comments(SentencePlace place, OutputOptions options)
    {
        var lines = new StringBuilder();
        if (place.StartsDocument)
            lines.Append("# newdoc id = ").Append(WithoutSpaces(Clean(place.Document))).Append('\n');
        if (place.StartsParagraph)
        {
            lines
                .Append("# newpar id = ")
                .Append(Clean(place.Id[..place.Id.LastIndexOf('-')]))
                .Append("-p")
                .Append(place.Paragraph)
                .Append('\n');
        }

        lines.Append("# sent_id = ").Append(Clean(place.Id)).Append('\n');
        if (place.Label.Length > 0)
            lines.Append("# label = ").Append(Clean(place.Label)).Append('\n');
        if (options.Offsets && place.Line > 0)
            lines.Append("# line = ").Append(place.Line).Append('\n');
        if (place.Passage?.Speaker is { } speaker)
            lines.Append("# speaker = ").Append(Clean(speaker)).Append('\n');
        if (place.Passage?.Time is { } time)
            lines.Append("# start_ms = ").Append(time.Start).Append("\n# end_ms = ").Append(time.End).Append('\n');
        return lines.ToString();
    }

    private static string Translations(Passage? passage) =>
        string.Concat(
            Translation.Keyed(passage?.Translations ?? []).Select(one => $"# text_{one.Key} = {Clean(one.Text)}\n")
        );
}

/// <summary>
/// Copies CoNLL-U, with each word's tag column replaced, and its LEMMA and MISC columns changed only on request.
/// </summary>
internal sealed class ConlluRewriter(TokenFacts tokens) : BlockFormatter
{
    private readonly IReadOnlyDictionary<string, string>? universal = tokens.Options.UniversalTags;
    private int copied;

    public override void Format(TextBlock block)
    {
        copied = 0;
        for (int token = 0; token < block.Words.Count; token++)
        {
            if (tokens.Lemma(token) is { } lemma)
                Replace(block, CellAfter(block, block.Words[token]), lemma);
            Extent ownTag = block.Tags[token];
            if (universal is not null)
            {
                Extent upos = CellAfter(block, CellAfter(block, block.Words[token]));
                Replace(block, upos, UniversalTags.Of(tokens.Tag(token), universal));
                ownTag = CellAfter(block, upos);
            }

            Replace(block, ownTag, Encoding.UTF8.GetString(tokens.SpacelessTag(token)));
            bool hasItems = tokens.Options.Probabilities || tokens.Options.MarkGuessed || tokens.Options.Glosses;
            if (hasItems || tokens.ApprovedAnalysis(token) is not null)
            {
                Extent misc = LastCell(block, block.Tags[token]);
                Replace(block, misc, ConlluFormatter.Misc(block.String(misc), tokens, token));
            }
        }
        Text.Add(block.Text[copied..]);
        if (block.Words.Count > 0)
            EndLastSentence(block);
    }

    private static Extent CellAfter(TextBlock block, Extent cell) =>
        new(cell.End + 1, block.Text[(cell.End + 1)..].IndexOf((byte)'\t'));

    /// <summary>The last cell of the line that a cell is on.</summary>
    private static Extent LastCell(TextBlock block, Extent cell)
    {
        int position = cell.End;
        block.NextLine(ref position, out Extent rest);
        ReadOnlySpan<byte> cells = block[rest].TrimEnd(" \t"u8);
        return Extent.Between(rest.Start + cells.LastIndexOf((byte)'\t') + 1, rest.Start + cells.Length);
    }

    private void Replace(TextBlock block, Extent cell, string value)
    {
        Text.Add(block.Text[copied..cell.Start]);
        Append(value);
        copied = cell.End;
    }

    /// <summary>A file whose last sentence lacks its empty line must not run into the next file.</summary>
    private void EndLastSentence(TextBlock block)
    {
        Extent lastWord = block.Words[block.Words.Count - 1];
        for (int lineEnds = block.Text[lastWord.End..].Count((byte)'\n'); lineEnds < 2; lineEnds++)
            Text.Add((byte)'\n');
    }
}
