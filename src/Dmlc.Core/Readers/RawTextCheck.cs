using Dmlc.Settings;
using Dmlc.Text;

namespace Dmlc.Readers;

/// <summary>Checks the files of a training text against what else the user gave.</summary>
/// <param name="expected">
/// Words if there is a dictionary or tagged text of words, and otherwise an analyser's units.
/// </param>
/// <param name="filesInUse">
/// The fingerprints of the files whose analyses are used. It is null where no analyses could be.
/// </param>
internal sealed class RawTextCheck(TokenKind expected, IReadOnlyCollection<ulong>? filesInUse)
{
    private const int FilesNamed = 3;

    private readonly List<string> withUnusedAnalyses = [];
    private bool hasPassedAny;

    /// <summary>Checks a file that has been read.</summary>
    public void Check(SentenceSource source)
    {
        if (source.Format.Tokens != expected)
            throw WrongKind(source);
        hasPassedAny = true;
        if (source.HasAnalyses && filesInUse?.Contains(source.Fingerprint) == false)
            withUnusedAnalyses.Add(source.Name);
    }

    /// <summary>Says in one line which files have analyses that training will not learn from.</summary>
    public void Finish(Action<string>? notice)
    {
        if (withUnusedAnalyses.Count == 0)
            return;
        int more = withUnusedAnalyses.Count - FilesNamed;
        string files =
            string.Join(", ", withUnusedAnalyses.Take(FilesNamed)) + (more > 0 ? $" and {more:N0} more" : "");
        (string have, string them) = withUnusedAnalyses.Count == 1 ? ("it has", "it") : ("they have", "them");
        notice?.Invoke(
            $"{files}: {have} tags or glosses, which are not used in a raw text. "
                + $"To learn from those, give {them} with {Setting.Tagged} too."
        );
    }

    private InputException WrongKind(SentenceSource source)
    {
        if (hasPassedAny)
            return new(source.Name, "an analyser's output and other text cannot be mixed. Train on one kind.");
        if (expected == TokenKind.Word)
        {
            return new InputException(
                source.Name,
                "An analyser's output, such as an Apertium stream, brings its own analyses. "
                    + $"Leave {Setting.Dictionary} out, "
                    + $"and give {Setting.Tagged} only an analyser's output that a person has disambiguated."
                    + (Setting.AreFlags ? "" : " Use Trainer.TrainOnAnalyses.")
            );
        }

        string remedy = source.HasAnalyses
            ? $"To learn from the analyses in {source.Name}, give it with {Setting.Tagged}."
            : $"Add {Setting.Dictionary} with a file of word<TAB>tag lines, or {Setting.Tagged} with tagged text.";
        return new InputException($"{Setting.Dictionary} is required. {remedy}");
    }
}
