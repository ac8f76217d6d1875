using System.Text.Json.Serialization;
using Dmlc.Storage;

namespace Dmlc.Validation;

/// <summary>What the dictionary says of a word that got a wrong tag. These numbers are stored in model files.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<MistakeCause>))]
internal enum MistakeCause
{
    UnlistedWord = 0,
    UnlistedTag = 1,
    WrongChoice = 2,
    RuledOut = 3,
}

/// <summary>The mistakes of one cause, and the words that had most of them.</summary>
internal sealed record CauseOfMistakes(MistakeCause Cause, long Count, string[] Words);

/// <summary>
/// A right tag, a wrong one that it often got, and a few such words in brackets among their neighbours.
/// </summary>
internal sealed record ConfusedTags(string Gold, string Predicted, long Count, string[] Examples);

/// <summary>Where a tagger goes wrong on some tagged tokens, and what would mend most.</summary>
/// <param name="Tokens">How many were scored.</param>
/// <param name="Causes">The commonest first.</param>
/// <param name="Confusions">The commonest ones, in that order.</param>
internal sealed record Diagnosis(long Tokens, CauseOfMistakes[] Causes, ConfusedTags[] Confusions)
{
    public long Mistakes => Causes.Sum(cause => cause.Count);

    /// <summary>For each cause: how much it costs, and its remedy.</summary>
    public IEnumerable<string> Advice => Causes.Select(AdviceOn);

    public static Diagnosis Read(BinaryInput input)
    {
        long tokens = input.Value<long>();
        var causes = input
            .Array<MistakeCause>()
            .Select(cause => new CauseOfMistakes(cause, input.Value<long>(), input.Texts()));
        CauseOfMistakes[] byCause = [.. causes];
        var confusions = input
            .Texts()
            .Zip(input.Texts(), (gold, predicted) =>
                new ConfusedTags(gold, predicted, input.Value<long>(), input.Texts())
            );
        BinaryInput.Require(
            tokens > 0 && byCause.All(one => Enum.IsDefined(one.Cause) && one.Count > 0 && one.Count <= tokens)
        );
        return new Diagnosis(tokens, byCause, [.. confusions]);
    }

    public void Write(BinaryOutput output)
    {
        output.Value(Tokens);
        output.Array<MistakeCause>(Array.ConvertAll(Causes, one => one.Cause));
        foreach (CauseOfMistakes cause in Causes)
        {
            output.Value(cause.Count);
            output.Texts(cause.Words);
        }

        output.Texts(Array.ConvertAll(Confusions, confusion => confusion.Gold));
        output.Texts(Array.ConvertAll(Confusions, confusion => confusion.Predicted));
        foreach (ConfusedTags confusion in Confusions)
        {
            output.Value(confusion.Count);
            output.Texts(confusion.Examples);
        }
    }

    private string AdviceOn(CauseOfMistakes mistakes)
    {
        (string words, string remedy) = mistakes.Cause switch
        {
            MistakeCause.UnlistedWord => (
                "words that the dictionary lacks",
                "Add entries for more words, or answer the tagger's questions."
            ),
            MistakeCause.UnlistedTag => (
                "listed words that lack the right tag",
                "Tagged sentences add such entries, so tag more of them, or complete the dictionary."
            ),
            MistakeCause.RuledOut => (
                "words whose answer or struck-out entry rules out the tag that your sentences give them",
                "Change one of the two."
            ),
            _ => (
                "listed words that have the right tag, but got another",
                "Tag more sentences that have them, and strike out any entry that is never meant."
            ),
        };
        string examples = string.Join(", ", mistakes.Words.Select(word => InputException.Quote(word)));
        string share = FormattableString.Invariant($"{100.0 * mistakes.Count / Mistakes:F0}%");
        return $"{share} of the mistakes are on {words}, such as {examples}. {remedy}";
    }
}
