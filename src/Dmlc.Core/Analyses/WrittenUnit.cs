using Dmlc.Formats.Conllu;
using Dmlc.Writing;

namespace Dmlc.Analyses;

/// <summary>An analyser's unit as the words of CoNLL-U.</summary>
/// <param name="Form">As the sentence's text has it.</param>
/// <param name="Words">Each with its form and its part of the reading.</param>
/// <param name="IsMultiword">Whether they share one token, and so go by their lemmas.</param>
internal sealed record WrittenUnit(string Form, (string Form, AnalysisPart Part)[] Words, bool IsMultiword)
{
    /// <param name="form">The unit's.</param>
    /// <param name="reading">The parts of its chosen reading.</param>
    /// <param name="mayBeReversed">Whether its format leaves open which end of the word comes first.</param>
    public static WrittenUnit Of(string form, AnalysisPart[] reading, bool mayBeReversed)
    {
        int SharedStart(AnalysisPart part) =>
            form.ToLowerInvariant().AsSpan().CommonPrefixLength(part.Lemma.ToLowerInvariant());
        bool isReversed = mayBeReversed && SharedStart(reading[^1]) > SharedStart(reading[0]);
        AnalysisPart[] parts = [.. WithCompoundsJoined(isReversed ? [.. Enumerable.Reverse(reading)] : reading)];
        if (parts.Length == 1)
            return new WrittenUnit(form, [(form, parts[0])], IsMultiword: false);

        // The token of several words may have no space in it.
        string[] pieces = form.Split(' ');
        return pieces.Length == parts.Length
            ? new WrittenUnit(form, [.. pieces.Zip(parts)], IsMultiword: false)
            : new WrittenUnit(
                TokenFacts.WithoutSpaces(form),
                Array.ConvertAll(parts, part => (TokenFacts.WithoutSpaces(ConlluFormatter.Clean(part.Lemma)), part)),
                IsMultiword: true
            );
    }

    /// <summary>
    /// A compound is its last member with all their lemmas. Giella and Apertium tag the others so. The mark before
    /// the uninflected words of a lemma, as in "take# part", is no part of it.
    /// </summary>
    private static IEnumerable<AnalysisPart> WithCompoundsJoined(AnalysisPart[] parts)
    {
        static bool MarksMember(string symbol) =>
            symbol.Split('/', '-', '_')[0].ToLowerInvariant() is "cmp" or "compound";
        string members = "";
        foreach ((int index, AnalysisPart part) in parts.Index())
        {
            members += part.Lemma is [_, _, ..] ? part.Lemma.Replace("# ", " ", StringComparison.Ordinal) : part.Lemma;
            if (index < parts.Length - 1 && part.Symbols.Any(MarksMember))
                continue;
            yield return part with { Lemma = members };
            members = "";
        }
    }
}
