using Dmlc.Approving;
using Dmlc.Asking;
using Dmlc.Dictionaries;
using Dmlc.Documents;
using Dmlc.ModelFiles;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Training;

namespace Dmlc.Cli.Review;

/// <summary>All that the user has said in a review.</summary>
/// <param name="Answers">Null while there are none.</param>
/// <param name="Approvals">Those of single tokens.</param>
internal sealed record Lessons(EntryTable? Answers, Approvals Approvals);

/// <summary>
/// Keeps the model file up with the user's lessons, on a thread of its own. Those that come while it trains go into the
/// next run together.
/// </summary>
internal sealed class Retrainer : IDisposable
{
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(3);

    private readonly Workload workload;
    private readonly string modelPath;
    private readonly Excerpt[] sample;
    private readonly Survey first;
    private readonly Lock gate = new();
    private readonly CancellationTokenSource disposal = new();
    private Lessons wanted;
    private Task running = Task.CompletedTask;
    private volatile bool isStopping;

    /// <param name="workload">The text, and what else is known of the language.</param>
    /// <param name="lessons">What the first model has learned.</param>
    /// <param name="model">That model, which is on the disk.</param>
    /// <param name="text">The sentences that the page shows.</param>
    /// <param name="modelPath">Where the models go.</param>
    public Retrainer(Workload workload, Lessons lessons, Model model, WorkText text, string modelPath)
    {
        (this.workload, this.modelPath, wanted, Text) = (workload, modelPath, lessons, text);
        sample = new TextExcerpts(workload.Corpus).Sample(Survey.SampleTokens);
        first = new Survey(model, sample, workload.Job.Vocabulary.Tokens);
        Latest = new Edition(1, first, new TextReading(text, model, disposal.Token), [], 0);
    }

    public WorkText Text { get; }

    public Edition Latest { get; private set; }

    /// <summary>Whether the model file lacks some lessons.</summary>
    public bool IsBehind { get; private set; }

    /// <summary>Why the last run gave no model, or null.</summary>
    public string? Failure { get; private set; }

    /// <summary>Trains a model and writes it. The workload's own answers come from earlier files.</summary>
    public static Model Train(
        Workload workload,
        Lessons lessons,
        string modelPath,
        TrainingObserver observer,
        CancellationToken cancellation
    )
    {
        TrainingOptions options = workload.Job.Options;
        if (Answers.Replace(options.Answers?.Table, lessons.Answers) is { } all)
            options = options with { Answers = new TagDictionary(all) };
        TrainingJob job = (workload.Job with { Options = options }).With(lessons.Approvals);
        Model model = (workload with { Job = job }).Train(observer, cancellation);
        AtomicFile.Write(modelPath, stream => ModelFile.Write(model, stream));
        return model;
    }

    public void Request(Lessons lessons)
    {
        lock (gate)
        {
            if (lessons == wanted)
                return;
            wanted = lessons;
            if (!IsBehind)
            {
                running = Task.Factory.StartNew(
                    CatchUp,
                    CancellationToken.None,
                    TaskCreationOptions.LongRunning,
                    TaskScheduler.Default
                );
            }

            IsBehind = true;
        }
    }

    /// <summary>Waits until the model has every lesson, or has failed to.</summary>
    public void Finish()
    {
        isStopping = true;
        running.Wait();
    }

    /// <summary>Gives up any training that is under way.</summary>
    public void Dispose()
    {
        disposal.Cancel();
        Finish();
        disposal.Dispose();
    }

    private void CatchUp()
    {
        while (true)
        {
            Lessons lessons;
            lock (gate)
                lessons = wanted;
            if (!TryPublish(lessons))
            {
                if (isStopping || disposal.Token.WaitHandle.WaitOne(PauseAfterFailure))
                    return;
                continue;
            }

            lock (gate)
            {
                IsBehind = lessons != wanted;
                if (!IsBehind)
                    return;
            }
        }
    }

    private bool TryPublish(Lessons lessons)
    {
        try
        {
            Model model = Train(BesidePage(), lessons, modelPath, new TrainingObserver(), disposal.Token);
            var survey = new Survey(model, sample, workload.Job.Vocabulary.Tokens, disposal.Token);
            var reading = new TextReading(Text, model, disposal.Token);
            TagChange[] changes = TagChanges.Between(Latest.Survey, survey).Largest;
            Latest = new Edition(Latest.Number + 1, survey, reading, changes, TagChanges.Between(first, survey).Tokens);
            Failure = null;
        }
        catch (Exception error)
        {
            // The page shows it, and no lesson is lost by it.
            Failure = error.Message;
        }

        return Failure is null;
    }

    /// <summary>One core is left to the browser and to its requests.</summary>
    private Workload BesidePage()
    {
        TrainingOptions options = workload.Job.Options;
        int threads = options.Threads ?? Math.Max(1, Environment.ProcessorCount - 1);
        return workload with { Job = workload.Job with { Options = options with { Threads = threads } } };
    }
}
