using System.IO.Hashing;
using System.Runtime.InteropServices;
using Dmlc.Asking;
using Dmlc.Dictionaries;
using Dmlc.Tagging;
using Dmlc.Text;
using Dmlc.Training;

namespace Dmlc.Cli.Review;

/// <summary>
/// The questions about words, and the spot check. Each change is on the disk before its method returns.
/// </summary>
internal sealed class QuestionDesk
{
    /// <summary>How many tokens the spot check shows on each side of its token.</summary>
    private const int CheckReach = 40;

    private readonly Workload workload;
    private readonly Notebook notebook;
    private readonly Retrainer retrainer;
    private readonly TextExcerpts text;
    private readonly WordCards cards;
    private readonly string fingerprint;
    private (Edition Edition, SpotCheck Check)? spotCheck;

    public QuestionDesk(Workload workload, Notebook notebook, Retrainer retrainer)
    {
        (this.workload, this.notebook, this.retrainer) = (workload, notebook, retrainer);
        text = new TextExcerpts(workload.Corpus);
        cards = new WordCards(text, retrainer.Text, workload.Job.Dictionary);
        fingerprint = $"{XxHash64.HashToUInt64(MemoryMarshal.AsBytes(text.Vocabulary.Counts.AsSpan())):x16}";
    }

    /// <summary>Whether a spot check was made with these answers, but only on another text.</summary>
    public bool HasOnlyOtherVerdicts =>
        Verdicts.Length == 0 && Notes.Verdicts.Values.Any(verdicts => verdicts.Length > 0);

    private ReviewNotes Notes => notebook.Notes;

    private EntryTable? EarlierAnswers => workload.Job.Options.Answers?.Table;

    private Verdict[] Verdicts => Notes.Verdicts.GetValueOrDefault(fingerprint, []);

    public AnsweredWord[] Answered()
    {
        AnsweredWord Described(string word) =>
            new(
                word,
                AnswerOf(word),
                Notes.Corrected is { } known && known.TryGetValue(word, out long tokens) ? tokens : null
            );
        IEnumerable<string> words = (Answers.Replace(EarlierAnswers, notebook.Answers.Table)?.All() ?? []).Select(row =>
            row.Word
        );
        return [.. words.Distinct().Select(Described)];
    }

    public NextWord Next()
    {
        Edition edition = retrainer.Latest;
        HashSet<string> skipped = [.. Notes.Skipped];
        WordTally? best = Array.Find(edition.Questions, word =>
            !skipped.Contains(word.Word) && AnswerOf(word.Word) is []
        );
        return new NextWord(best is null ? null : cards.Of(best, edition, []));
    }

    public NextWord LookUp(string word)
    {
        RequireCell(word, "word");
        return new NextWord(cards.LookUp(word, retrainer.Latest, AnswerOf));
    }

    public NextWord Answer(AnswerRequest request)
    {
        RequireCell(request.Word, "word");
        Array.ForEach(request.Tags, tag => RequireCell(tag?.Tag, "tag"));
        string word = Normalization.Compose(request.Word);
        WeightedTag[] tags = Array.ConvertAll(request.Tags, tag => tag with { Tag = Normalization.Compose(tag.Tag) });
        Edition edition = retrainer.Latest;
        (WordTally tally, long tokens) = cards.Find(word, edition);
        RequireUsable(tally, tags, edition.Model);
        notebook.Change(() =>
        {
            RequireReplaceable(word, tags, request.Was);
            if (tags.Length > 0 && AnswerOf(word) is [])
            {
                long corrected = (long)Math.Round(tokens * ShareCorrected(tally, tags, edition.Model));
                notebook.Keep(Notes with { Corrected = new(Notes.Corrected ?? []) { [word] = corrected } });
            }

            notebook.Answers.Set(word, tags);
        });
        return Next();
    }

    public NextWord Skip(SkipRequest request)
    {
        notebook.Change(() =>
        {
            IEnumerable<string> others = Notes.Skipped.Where(word => word != request.Word);
            notebook.Keep(Notes with { Skipped = [.. request.IsSkipped ? others.Append(request.Word) : others] });
        });
        return Next();
    }

    public CheckCard Check()
    {
        Edition edition = retrainer.Latest;
        Model model = edition.Survey.Model;
        if (spotCheck?.Edition.Number != edition.Number)
            spotCheck = (edition, new SpotCheck(text, model, workload.Job.Options.Seed));
        SpotCheckState state = spotCheck.Value.Check.StateAfter(Verdicts);

        var card = new CheckCard(
            state.Right,
            state.Judged,
            state.Retagged,
            state.Estimate,
            Place: 0,
            Line: null,
            Typical: []
        );
        return state.Next is not { } token
            ? card
            : card with
            {
                Place = token.Sentence.Start + token.Index,
                Line = Line.Of(token, model, CheckReach),
                Typical = edition.Tags.First(tag => tag.Tag == model.Tags[token.Tag]).TypicalWords,
            };
    }

    public CheckCard Judge(VerdictRequest request)
    {
        Verdict verdict = request.Verdict;
        if (verdict.Place < 0 || verdict.Place >= text.Places || !text.HasToken(verdict.Place))
            throw new InputException("The text has no such token. Load the page again.");
        notebook.Change(() =>
        {
            IEnumerable<Verdict> others = Verdicts.Where(other =>
                (other.Place, other.Tag) != (verdict.Place, verdict.Tag)
            );
            Verdict[] all = [.. request.IsTakenBack ? others : others.Append(verdict)];
            notebook.Keep(Notes with { Verdicts = new(Notes.Verdicts) { [fingerprint] = all } });
        });
        return Check();
    }

    /// <summary>A lesser tag that the tagger gave most tokens counts as wrong too.</summary>
    private static double ShareCorrected(WordTally word, WeightedTag[] answer, Model model)
    {
        if (word.Occurrences.Count == 0)
            return 0;
        string[] given = [.. word.Occurrences.Select(token => model.Tags[token.Tag])];
        string commonest = given.CountBy(tag => tag).MaxBy(tag => tag.Value).Key;
        string main = answer.MaxBy(tag => tag.Weight)!.Tag;
        bool IsWrong(string tag) => !answer.Any(answered => answered.Tag == tag) || (tag == commonest && tag != main);
        return given.Count(IsWrong) / (double)given.Length;
    }

    private static void RequireUsable(WordTally word, WeightedTag[] tags, Model model)
    {
        string[] tokens = WordCards.TokensOf(word);
        bool IsUsable(WeightedTag tag) =>
            tokens.Length == 0 || tokens.Any(token => model.Morphology.CanTake(token, tag.Tag));
        if (Array.Find(tags, tag => !IsUsable(tag)) is not { } unusable)
            return;
        string[] readings = [.. tokens.SelectMany(model.Morphology.ReadingsOf).Distinct()];
        throw new InputException(
            $"No reading of {InputException.Quote(word.Word)} has {InputException.Quote(unusable.Tag)}, and Dmlc only "
                + $"chooses among the analyser's readings: {InputException.QuoteSome(readings)}. "
                + "Choose one of their tags, or add the reading to the analyser."
        );
    }

    private static void RequireCell(string? text, string what)
    {
        if (string.IsNullOrWhiteSpace(text) || text.AsSpan().ContainsAny("\t\r\n"))
            throw new InputException($"A {what} cannot be empty, or have a tab or a line break.");
    }

    private WeightedTag[] AnswerOf(string word) =>
        AnswerBook.TagsIn(notebook.Answers.Table, word) is [_, ..] own ? own : AnswerBook.TagsIn(EarlierAnswers, word);

    private void RequireReplaceable(string word, WeightedTag[] tags, WeightedTag[] shown)
    {
        HashSet<WeightedTag> present = [.. AnswerOf(word)];
        if (!present.SetEquals(shown) && !present.SetEquals(tags))
        {
            throw new ChangedElsewhereException(
                "This word was answered in another tab, and that answer is shown. Answer again to replace it."
            );
        }

        if (tags.Length == 0 && AnswerBook.TagsIn(notebook.Answers.Table, word) is [] && present.Count > 0)
        {
            throw new InputException(
                "This answer is in an earlier --answers file. Delete it there, or answer again to replace it."
            );
        }
    }
}
