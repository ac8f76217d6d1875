using Dmlc.Approving;
using Dmlc.Documents;
using Dmlc.Readers;
using Dmlc.Tagging;

namespace Dmlc.Cli.Review;

/// <summary>The sentences to read and correct. Each change is on the disk before its method returns.</summary>
internal sealed class TextDesk(Notebook notebook, Retrainer retrainer)
{
    private const int SentencesBefore = 1;
    private const int SentencesAfter = 3;
    private const int MostFound = 100;

    private readonly WorkText text = retrainer.Text;
    private readonly HashSet<int> passedOver = [];
    private readonly Dictionary<Guid, TokenChange[]> steps = [];
    private (Edition Edition, Approvals Approvals, SentenceOrder Order)? ranked;

    public int OpenWords => Order.OpenWords;

    public int ApprovedWords => Order.ApprovedWords;

    private SentenceOrder Order
    {
        get
        {
            (Edition edition, Approvals approvals) = (retrainer.Latest, notebook.Approvals);
            if (ranked is not { } last || last.Edition.Number != edition.Number || last.Approvals != approvals)
                ranked = (edition, approvals, new SentenceOrder(text, edition.Reading, approvals));
            return ranked.Value.Order;
        }
    }

    public FoundWord[] Search(string sought) => retrainer.Latest.Reading.Search(sought, MostFound);

    public SentenceView Show(int id)
    {
        (WorkSentence sentence, Edition edition, SentenceOrder order) = (SentenceOf(id), retrainer.Latest, Order);
        SentenceCard[] Neighbours(int first, int count) =>
            [
                .. from neighbour in Enumerable.Range(first, count).Select(text.Sentences.ElementAtOrDefault)
                where neighbour?.Key.Text == sentence.Key.Text
                select SentenceCard.Of(neighbour, edition, notebook.Approvals, alikeOf: null),
            ];
        return new SentenceView(
            SentenceCard.Of(sentence, edition, notebook.Approvals, token => order.OpenTokensLike(sentence, token)),
            Neighbours(id - SentencesBefore, SentencesBefore),
            Neighbours(id + 1, SentencesAfter)
        );
    }

    public SentenceView Next(NextRequest request)
    {
        SentenceOrder order = Order;
        passedOver.Add(request.After);
        WorkSentence? FirstAfter(IEnumerable<WorkSentence> sentences) =>
            sentences.FirstOrDefault(one => one.Id > request.After) ?? sentences.FirstOrDefault();
        WorkSentence? next = request.Route switch
        {
            SentenceRoute.Word => FirstAfter(text.With(text.NumberOf(request.Word))),
            SentenceRoute.Text => FirstAfter(text.Sentences.Where(order.HasOpenWord)),
            _ => order.Best(one => !passedOver.Contains(one.Id)) ?? order.Best(_ => true),
        };
        return next is null ? new SentenceView(Sentence: null, [], []) : Show(next.Id);
    }

    public SentenceView Approve(ApproveRequest request)
    {
        WorkSentence sentence = SentenceOf(request.Sentence);
        TokenChange[] changes = [];
        notebook.Change(() =>
        {
            if (SentenceCard.VersionOf(sentence, notebook.Approvals) != request.Version)
            {
                throw new ChangedElsewhereException(
                    "This sentence was changed in another tab, and is now shown as it is."
                );
            }

            changes = [.. request.Words.Select(word => ChangeOf(sentence, word))];
            if (request.AndAlike)
                changes = [.. changes, .. changes.SelectMany(ChangesAlike)];
            Store(changes);
        });

        var step = new Step(Guid.NewGuid(), changes.Length);
        steps[step.Id] = changes;
        return (request.Next is { } next ? Next(next) : Show(sentence.Id)) with { Step = step };
    }

    /// <summary>A token that has been changed again since is left as it is.</summary>
    public SentenceView Undo(UndoRequest request)
    {
        if (!steps.TryGetValue(request.Step, out TokenChange[]? changes) || changes.Length == 0)
        {
            throw new ChangedElsewhereException(
                "That step is from before Dmlc was started again. Take the approval back instead."
            );
        }

        bool Stands(TokenChange change) => AreAlike(ApprovalOf(change.Sentence, change.Token), change.After);
        TokenChange[] back = [];
        notebook.Change(() =>
        {
            back = [.. changes.Where(Stands).Select(change => change with { After = change.Before })];
            Store(back);
        });
        steps.Remove(request.Step);
        passedOver.Remove(changes[0].Sentence.Id);
        return Show(changes[0].Sentence.Id) with { Step = new Step(request.Step, back.Length) };
    }

    /// <summary>Those that the user has finished, or corrected a word of.</summary>
    public WorkedSentence[] Worked()
    {
        SentenceOrder order = Order;
        var byKey = text.Sentences.ToLookup(one => one.Key);
        return
        [
            .. from approved in notebook.Approvals.Sentences
            from sentence in byKey[approved.Key].Take(1)
            let corrected = approved.OfWords.Count(word => word is { IsCorrection: true })
            let isFinished = !order.HasOpenWord(sentence)
            where isFinished || corrected > 0
            select new WorkedSentence(
                sentence.Id,
                string.Join(' ', sentence.Words),
                approved.Count,
                corrected,
                isFinished
            ),
        ];
    }

    /// <summary>Approvals that were read from the file again are other objects.</summary>
    private static bool AreAlike(Approval? one, Approval? other) =>
        one == other
        || (
            one is not null
            && other is not null
            && AnalysisCard.Of(one.Analysis, "").Looks() == AnalysisCard.Of(other.Analysis, "").Looks()
        );

    /// <summary>Why a token cannot be given an analysis, or null if it can.</summary>
    private static string? WhyNot(WorkSentence sentence, int token, Analysis analysis, Model model)
    {
        const string Remedy = "Dmlc never changes your own analyses, so change it in the program that made the file.";
        if (sentence.Finished(token, model) is not null)
            return $"Your file already analyses this word. {Remedy}";
        if (sentence.Own?[token].Tag is { } own && own != analysis.Tag)
            return $"Your file gives this word the category {InputException.Quote(own)}. {Remedy}";
        string[] readings = model.Morphology.ReadingsOf(sentence.Tokens[token]);
        bool isUnit = sentence.Tokens[token] != sentence.Words[token];
        return isUnit && !readings.Contains(analysis.Tag)
            ? "Dmlc only chooses among the analyser's readings. Pick one of those."
            : null;
    }

    private WorkSentence SentenceOf(int id) =>
        text.Sentences.ElementAtOrDefault(id)
        ?? throw new InputException("The texts have no such sentence. Load the page again.");

    private Approval? ApprovalOf(WorkSentence sentence, int token) =>
        notebook.Approvals.On(sentence.Key, sentence.Words)[token];

    private TokenChange ChangeOf(WorkSentence sentence, WordChange? word)
    {
        if (word is null || word.Token < 0 || word.Token >= sentence.Words.Length)
            throw new InputException("The sentence has no such word. Load the page again.");
        if (word.Analysis is { } given && !ApprovalFile.IsSound(given))
            throw new InputException("This is no analysis. Load the page again.");
        Model model = retrainer.Latest.Model;
        Analysis? analysis = word.Typed?.Of(sentence.Words[word.Token], model) ?? word.Analysis?.ToAnalysis();
        if (analysis is not null && WhyNot(sentence, word.Token, analysis, model) is { } reason)
            throw new InputException(reason);

        Approval? before = ApprovalOf(sentence, word.Token);
        bool isCorrection = word.IsCorrection || before is { IsCorrection: true };
        return new TokenChange(
            sentence,
            word.Token,
            before,
            analysis is null ? null : new Approval(analysis, isCorrection)
        );
    }

    private IEnumerable<TokenChange> ChangesAlike(TokenChange change)
    {
        (SentenceOrder order, Model model) = (Order, retrainer.Latest.Model);
        int spelling = change.Sentence.Spellings[change.Token];
        Approval? same = change.After is null ? null : change.After with { IsCorrection = false };
        return from sentence in same is null ? [] : text.With(spelling)
               from token in Enumerable.Range(0, sentence.Words.Length)
               where sentence.Spellings[token] == spelling && (sentence.Id, token) != (change.Sentence.Id, change.Token)
               where order.IsOpen(sentence, token) && WhyNot(sentence, token, same!.Analysis, model) is null
               select new TokenChange(sentence, token, Before: null, same);
    }

    private void Store(TokenChange[] changes)
    {
        ApprovedSentence Changed(IGrouping<int, TokenChange> ofSentence)
        {
            WorkSentence sentence = text.Sentences[ofSentence.Key];
            Approval?[] approved = notebook.Approvals.On(sentence.Key, sentence.Words);
            foreach (TokenChange change in ofSentence)
                approved[change.Token] = change.After;
            return new ApprovedSentence(sentence.Key, sentence.Words, approved, sentence.Translations);
        }

        if (changes.Length > 0)
            notebook.Approved.Add([.. changes.GroupBy(change => change.Sentence.Id).Select(Changed)]);
    }

    private sealed record TokenChange(WorkSentence Sentence, int Token, Approval? Before, Approval? After);
}
