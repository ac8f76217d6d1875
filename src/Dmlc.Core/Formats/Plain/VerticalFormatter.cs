using Dmlc.Documents;
using Dmlc.Text;
using Dmlc.Writing;

namespace Dmlc.Formats.Plain;

/// <summary>Writes text of any other format as a vertical file.</summary>
internal sealed class VerticalFormatter(TokenFacts tokens, Trace trace) : SentenceFormatter(trace)
{
    protected override void Format(TextBlock block, Extent sentence)
    {
        Append($"<s{string.Concat(Attributes().Select(one => $" {one.Name}=\"{Escape(one.Value)}\""))}>\n");
        for (int token = sentence.Start; token < sentence.End; token++)
        {
            // A word that looked like markup would be read back as that.
            string word = block.String(block.Words[token]);
            Append(word is ['<', _, ..] ? Escape(word) : word);
            AppendColumns(tokens, token);
            if (tokens.Options.Offsets && RangeOf(block, token) is var (start, end))
                Append($"\t{start}\t{end}");
            Text.Add((byte)'\n');
        }

        Append("</s>");
    }

    private IEnumerable<(string Name, string Value)> Attributes()
    {
        yield return ("id", Place.Id);
        yield return ("document", Place.Document);
        yield return ("paragraph", $"{Place.Paragraph}");
        if (Place.Passage is not { } passage)
            yield break;
        if (Place.Label.Length > 0)
            yield return ("label", Place.Label);
        if (passage.Speaker is { } speaker)
            yield return ("speaker", speaker);
        if (passage.Time is { } time)
        {
            yield return ("start_ms", $"{time.Start}");
            yield return ("end_ms", $"{time.End}");
        }

        foreach ((string key, string text) in Translation.Keyed(passage.Translations))
            yield return ($"text_{key}", text.ReplaceLineEndings(" "));
    }

    private static string Escape(string text) => System.Security.SecurityElement.Escape(InputException.Printable(text));
}

/// <summary>Copies a vertical file, with new columns at the end of each token's line.</summary>
internal sealed class VerticalRewriter(TokenFacts tokens) : BlockFormatter
{
    public override void Format(TextBlock block)
    {
        int copied = 0;
        for (int token = 0; token < block.Words.Count; token++)
        {
            int position = block.SourceOf(token).Start;
            block.NextLine(ref position, out Extent line);
            Text.Add(block.Text[copied..line.End]);
            AppendColumns(tokens, token);
            copied = line.End;
        }

        // A file's last line must not run into the next file.
        Text.Add(block.Text[copied..]);
        if (block.Text is [.., not (byte)'\n'])
            Text.Add((byte)'\n');
    }
}
