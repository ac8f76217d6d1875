using System.Text;
using Dmlc.Storage;

namespace Dmlc.Text.Formats;

/// <summary>Text is a sentence a line unless its start is recognisably something else.</summary>
internal static class FormatDetection
{
    private const int SampleBytes = 1 << 14;

    public static TextFormat Detect(TextInput input, Func<WordTable> knownWords)
    {
        while (!HasFirstRequest(input.Pending) && input.Pending.Length < SampleBytes && input.Fill())
        {
        }
        input.FillSample(SampleBytes);

        ReadOnlySpan<byte> sample = input.Pending[..Math.Min(input.Pending.Length, SampleBytes)];
        if (ApertiumFormat.Recognises(sample))
            return TextFormat.Apertium;
        if ((!input.AtEnd || input.Pending.Length > SampleBytes) && TextInput.WholeLines(sample) is > 0 and var whole)
            sample = sample[..whole];
        return Classify(Encoding.UTF8.GetString(sample).Split('\n', StringSplitOptions.TrimEntries), input.Name, knownWords);
    }

    /// <summary>Whether a pipe has sent something to answer: a NUL, or a whole line that is not a CoNLL-U comment.</summary>
    private static bool HasFirstRequest(ReadOnlySpan<byte> text)
    {
        if (text.Contains((byte)0))
            return true;
        while (text.IndexOf((byte)'\n') is >= 0 and var end)
        {
            ReadOnlySpan<byte> line = text[..end].TrimEnd((byte)'\r');
            if (!line.IsEmpty && !(line[0] == '#' && (line.Contains((byte)'=') || line.StartsWith("# new"u8))))
                return true;
            text = text[(end + 1)..];
        }
        return false;
    }

    private static TextFormat Classify(string[] lines, string name, Func<WordTable> knownWords)
    {
        int filled = 0, tabbed = 0, single = 0, conllu = 0, gaps = 0;
        for (int i = 0; i < lines.Length; i++)
        {
            string line = lines[i];
            int tabs = line.AsSpan().Count('\t');
            filled += line.Length > 0 ? 1 : 0;
            tabbed += tabs is > 0 and <= 3 && !line.AsSpan(line.IndexOf('\t')).Contains(' ') ? 1 : 0;
            single += line.Length > 0 && tabs == 0 && !line.Contains(' ') ? 1 : 0;
            conllu += (tabs >= 6 && char.IsAsciiDigit(line[0]) && line.Contains("\t_", StringComparison.Ordinal)) || line.StartsWith("# sent_id", StringComparison.Ordinal) ? 1 : 0;
            gaps += line.Length == 0 && i > 1 && i < lines.Length - 1 && lines[i - 1].Length > 0 && lines[i - 2].Length > 0 ? 1 : 0;
        }
        bool namedConllu = name.EndsWith(".conllu", StringComparison.OrdinalIgnoreCase) || name.EndsWith(".conllu.gz", StringComparison.OrdinalIgnoreCase);
        if (namedConllu || (conllu > 0 && conllu * 10 >= filled))
            return TextFormat.Conllu;
        if (filled > 0 && (tabbed * 10 >= filled * 8 || ((gaps > 0 || filled >= 20) && (tabbed + single) * 10 >= filled * 8 && !AreSlashed(lines))))
            return TextFormat.Tokens;
        return AreSlashed(lines) ? TextFormat.Slash : IsProse(lines, knownWords) ? TextFormat.Prose : TextFormat.Lines;
    }

    private static bool AreSlashed(string[] lines)
    {
        int tokens = 0, slashed = 0;
        foreach (string line in lines)
        {
            foreach (string token in line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            {
                tokens++;
                slashed += token.LastIndexOf('/') > 0 && !char.IsAsciiDigit(token[token.LastIndexOf('/') + 1 < token.Length ? token.LastIndexOf('/') + 1 : 0]) ? 1 : 0;
            }
            if (tokens > 100)
                break;
        }
        return tokens >= 2 && slashed * 10 >= tokens * 9;
    }

    /// <summary>In prose, punctuation clings to words that the dictionary lists without it, and seldom stands alone.</summary>
    private static bool IsProse(string[] lines, Func<WordTable> knownWords)
    {
        const string Marks = ".,!?;:。、，！？।،؟";
        int tokens = 0, alone = 0;
        List<string> clinging = [];
        foreach (string line in lines)
        {
            foreach (string token in line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            {
                tokens++;
                string word = token.Length > 1 ? token.TrimEnd('"', '”', '’', '»', ')') : token;
                if (word.Length == 0 || !Marks.Contains(word[^1]))
                    continue;
                if (word.Length == 1)
                    alone += word[0] is '.' or ',' or '。' or '।' || tokens < 50 ? 1 : 0;
                else if (!char.IsPunctuation(word[^2]) && (word[^1] != '.' || word.IndexOf('.') == word.Length - 1))
                    clinging.Add(word);
            }
        }
        if (clinging.Count <= 4 * alone || clinging.Count * 50 < tokens)
            return false;
        WordTable known = knownWords();
        return clinging.Count(word => known.Find(Normalization.Compose(word)) < 0) * 2 > clinging.Count;
    }
}
