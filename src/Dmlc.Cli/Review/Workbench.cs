using System.Text.Json;
using Dmlc.Approving;
using Dmlc.Cli.Output;
using Dmlc.Dictionaries;
using Dmlc.Documents;
using Dmlc.Jobs;
using Dmlc.Tagging;
using Dmlc.Training;

namespace Dmlc.Cli.Review;

/// <summary>
/// One open review: its texts, what the user has said of them, and the model that keeps learning that.
/// </summary>
internal sealed class Workbench : IDisposable
{
    private readonly Workload workload;
    private readonly Notebook notebook;
    private readonly Retrainer retrainer;
    private readonly string name;
    private readonly Lock oneAtATime = new();
    private bool isClosed;

    private Workbench(string name, TrainingRequest request, Workload workload, Notebook notebook, Retrainer retrainer)
    {
        (this.name, this.workload, this.notebook, this.retrainer) = (name, workload, notebook, retrainer);
        Questions = new QuestionDesk(workload, notebook, retrainer);
        Sentences = new TextDesk(notebook, retrainer);
        Downloads = new Downloads(name, WorkText.FilesOf(request.Files.Texts), request.Options.Reading);

        // This compiles the code of a question, so that the first comes as quickly as the later ones.
        JsonSerializer.SerializeToUtf8Bytes(Questions.Next(), ReviewJson.Default.NextWord);
    }

    public QuestionDesk Questions { get; }

    public TextDesk Sentences { get; }

    public Downloads Downloads { get; }

    public Model Model => retrainer.Latest.Model;

    public Lessons Lessons => notebook.Lessons;

    /// <summary>Reads everything, and trains the first model.</summary>
    /// <param name="name">What the page and its downloads are called.</param>
    /// <param name="request">What is learned from, without the review's own files.</param>
    /// <param name="files">Those.</param>
    /// <param name="cancellation">Stops the opening.</param>
    public static Workbench Open(
        string name,
        TrainingRequest request,
        ReviewFiles files,
        CancellationToken cancellation
    )
    {
        Workload workload = new WorkloadReader(request, cancellation).Read();
        try
        {
            var notebook = new Notebook(files, workload.Job.Options.Reading);
            notebook.Refresh();
            var display = new TrainingDisplay();
            Model model = display.Show(() =>
                Retrainer.Train(workload, notebook.Lessons, files.Model, display, cancellation)
            );
            var text = WorkText.Read(request.Files.Texts, request.Options.Reading, model);
            var retrainer = new Retrainer(workload, notebook.Lessons, model, text, files.Model);
            return new Workbench(name, request, workload, notebook, retrainer)
            {
                Warnings = [.. display.Coverage.Warnings],
            };
        }
        catch
        {
            workload.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Moves approvals to the texts that have taken their files' places. Only a project does this, since files that
    /// are named on the command line may just be some of the user's.
    /// </summary>
    public void FollowChangedTexts()
    {
        List<ApprovedSentence> Moves() => new StrayApprovals(retrainer.Text, notebook.Approvals).Moves();
        if (Serve(Moves).Count == 0)
            return;
        lock (oneAtATime)
            notebook.Change(() => notebook.Approved.Add(Moves()));
    }

    /// <summary>What seems to be wrong with the lexicon.</summary>
    public required string[] Warnings { get; init; }

    /// <summary>
    /// Serves a request on what the files hold now, and then has the model learn whatever has changed.
    /// </summary>
    public T Serve<T>(Func<T> work)
    {
        lock (oneAtATime)
        {
            if (isClosed)
                throw new ChangedElsewhereException("The project's files have changed. Load the page again.");
            notebook.Refresh();
            retrainer.Request(notebook.Lessons);
            T reply = work();
            retrainer.Request(notebook.Lessons);
            return reply;
        }
    }

    public ReviewStatus Status()
    {
        // Read first, so that "up to date" never comes with the edition before.
        bool isTraining = retrainer.IsBehind;
        Edition edition = retrainer.Latest;
        return new ReviewStatus(
            name,
            Answers.Replace(workload.Job.Options.Answers?.Table, notebook.Answers.Table)?.Words.Count ?? 0,
            notebook.Notes.Skipped.Length,
            edition.Number,
            isTraining,
            retrainer.Failure,
            edition.Changes,
            edition.ChangedSinceStart,
            Sentences.ApprovedWords,
            Sentences.OpenWords
        );
    }

    public AboutReview About()
    {
        Edition edition = retrainer.Latest;
        IEnumerable<WorkSentence> starts = retrainer.Text.Sentences.DistinctBy(sentence => sentence.Key.Text);
        return new AboutReview(
            HasGlosses: edition.Model.Morphology.Glosser is not null,
            HasReadings: workload.Job.Dictionary is null,
            retrainer.Text.IsCut,
            [.. starts.Select(sentence => new TextStart(sentence.Key.Text, sentence.Id))],
            edition.Model.HasCategories ? [.. edition.Tags.Select(tag => tag.Tag)] : [],
            Downloads.FormatsFor(edition.Model),
            [.. Warnings, .. StrayWarnings()]
        );
    }

    public History History() => new(Questions.Answered(), notebook.Notes.Skipped, Sentences.Worked());

    /// <summary>Waits until the model has learned everything. It returns why it has not, or else null.</summary>
    public string? Finish()
    {
        if (Serve(() => retrainer.IsBehind))
        {
            Terminal.Line(
                "All your work is saved. Training on the last of it; Ctrl-C again leaves that out of the model."
            );
        }

        retrainer.Finish();
        return retrainer.Failure;
    }

    public void Dispose()
    {
        lock (oneAtATime)
            isClosed = true;
        retrainer.Dispose();
        workload.Dispose();
    }

    private IEnumerable<string> StrayWarnings() =>
        from stray in new StrayApprovals(retrainer.Text, notebook.Approvals).All
        group stray by stray.Key.Text into ofFile
        let example = InputException.Quote(string.Join(' ', ofFile.First().Words))
        select $"{ofFile.Key}: sentences in which you approved words are no longer there, such as {example}. "
            + "Dmlc still learns from them. Add that file again to have them back.";
}
