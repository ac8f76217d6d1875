using System.Text.RegularExpressions;
using Dmlc.Documents;
using Dmlc.Text;
using Dmlc.Writing;

namespace Dmlc.Formats.Examples;

/// <summary>A word of an example for a paper.</summary>
/// <param name="Written">With the punctuation that touches it.</param>
/// <param name="Morphs">Its morphemes.</param>
/// <param name="Glosses">Theirs, or else its tag.</param>
internal sealed record ExampleWord(string Written, string Morphs, string Glosses);

/// <summary>
/// Writes each sentence as a numbered example: its words, morphemes and glosses, and its translation.
/// </summary>
internal abstract partial class ExampleFormatter(TokenFacts tokens, Trace trace) : SentenceFormatter(trace)
{
    /// <summary>
    /// A line that is not printed, and stands before an example whose words a person has all approved.
    /// </summary>
    protected abstract string ApprovalComment { get; }

    protected sealed override void Format(TextBlock block, Extent sentence)
    {
        List<ExampleWord> words = [];
        string opening = "";
        for (int token = sentence.Start; token < sentence.End; token++)
        {
            string written = block.String(block.Words[token]);
            bool opensNext =
                token + 1 < sentence.End && Touch(block, token) && !(token > sentence.Start && Touch(block, token - 1));
            if (tokens.Gloss(token).Gloss is { } gloss)
            {
                bool hasGloss = Array.Exists(gloss.Morphs, morph => morph.Gloss is not null);
                words.Add(new(opening + written, gloss.Segmentation, hasGloss ? gloss.Glosses : tokens.Tag(token)));
                opening = "";
            }
            else if (words.Count == 0 || opensNext || opening != "")
            {
                opening += written;
            }
            else
            {
                words[^1] = words[^1] with { Written = words[^1].Written + written };
            }
        }

        if (opening != "")
            words.Add(new ExampleWord(opening, Morphs: "", Glosses: ""));
        IEnumerable<int> glossed = Enumerable.Range(sentence.Start, sentence.Length).Where(HasGloss);
        if (words.Count > 0 && glossed.DefaultIfEmpty(sentence.Start).All(IsApproved))
            Append(ApprovalComment);
        Append(ExampleOf(words, TranslationsAfter(block, sentence)));
    }

    protected abstract string ExampleOf(List<ExampleWord> words, IReadOnlyList<Translation> translations);

    /// <summary>Grammatical labels are set in small capitals (Leipzig Glossing Rules, 3).</summary>
    protected static string WithLabels(string glosses, Func<string, string> escape, Func<string, string> asLabel) =>
        string.Concat(
            Label().Split(glosses).Select((piece, at) => at % 2 == 0 ? escape(piece) : asLabel(escape(piece)))
        );

    private bool HasGloss(int token) => tokens.Gloss(token).Gloss is not null;

    private bool IsApproved(int token) => tokens.ApprovedAnalysis(token) is not null;

    private static bool Touch(TextBlock block, int token) =>
        block.SourceOf(token).End == block.SourceOf(token + 1).Start;

    [GeneratedRegex(@"(?<![\p{L}\p{M}\d])(\d*[A-Z][A-Z\d]*)(?![\p{L}\p{M}\d])")]
    private static partial Regex Label();
}
