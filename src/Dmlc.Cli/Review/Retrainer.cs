using Dmlc.Asking;
using Dmlc.Cli.Output;
using Dmlc.Dictionaries;
using Dmlc.Evaluation;
using Dmlc.ModelFiles;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Training;

namespace Dmlc.Cli.Review;

/// <summary>A model that is on the disk, with all that the page shows of it.</summary>
/// <param name="Number">1 for the first model, and one more for each after it.</param>
/// <param name="Survey">The text as it tags it.</param>
/// <param name="Changes">How that differs from the model before.</param>
/// <param name="ChangedSinceStart">How many tokens have another tag than the first model gave them.</param>
internal sealed record Edition(int Number, Survey Survey, TagChange[] Changes, long ChangedSinceStart)
{
    public WordTally[] Questions { get; } = QuestionOrder.Of(Survey);

    public TagFacts[] Tags { get; } = ModelFacts.DescribeTags(Survey.Model);
}

/// <summary>
/// Keeps the model file up with the answers, on a thread of its own. Answers that come while it trains go into the next
/// run together.
/// </summary>
internal sealed class Retrainer
{
    private static readonly TimeSpan PauseAfterFailure = TimeSpan.FromSeconds(3);

    private readonly Workload workload;
    private readonly string modelPath;
    private readonly Excerpt[] sample;
    private readonly Survey first;
    private readonly Lock gate = new();
    private EntryTable? wanted;
    private Task running = Task.CompletedTask;
    private volatile bool isStopping;

    /// <summary>Trains the first model, and shows its progress.</summary>
    public Retrainer(Workload workload, EntryTable? answers, string modelPath, CancellationToken cancellation)
    {
        (this.workload, this.modelPath, wanted) = (workload, modelPath, answers);
        sample = new TextExcerpts(workload.Corpus).Sample(Survey.SampleTokens);
        var display = new TrainingDisplay();
        first = display.Show(() => Train(answers, display, cancellation));
        Latest = new Edition(1, first, [], 0);
    }

    public Edition Latest { get; private set; }

    /// <summary>Whether the model file lacks some answers.</summary>
    public bool IsBehind { get; private set; }

    /// <summary>Why the last run gave no model, or null.</summary>
    public string? Failure { get; private set; }

    public void Request(EntryTable? answers)
    {
        lock (gate)
        {
            if (answers == wanted)
                return;
            wanted = answers;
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

    /// <summary>Waits until the model has every answer, or has failed to.</summary>
    public void Finish()
    {
        isStopping = true;
        running.Wait();
    }

    private void CatchUp()
    {
        while (true)
        {
            EntryTable? answers;
            lock (gate)
                answers = wanted;
            if (!TryPublish(answers))
            {
                if (isStopping)
                    return;
                Thread.Sleep(PauseAfterFailure);
                continue;
            }
            lock (gate)
            {
                IsBehind = answers != wanted;
                if (!IsBehind)
                    return;
            }
        }
    }

    private bool TryPublish(EntryTable? answers)
    {
        try
        {
            Survey survey = Train(answers, new TrainingObserver(), CancellationToken.None);
            TagChange[] changes = TagChanges.Between(Latest.Survey, survey).Largest;
            Latest = new Edition(Latest.Number + 1, survey, changes, TagChanges.Between(first, survey).Tokens);
            Failure = null;
        }
        catch (Exception error)
        {
            // The page shows it, and no answer is lost by it.
            Failure = error.Message;
        }
        return Failure is null;
    }

    /// <summary>The workload's own answers come from earlier files, which the review does not write.</summary>
    private Survey Train(EntryTable? answers, TrainingObserver observer, CancellationToken cancellation)
    {
        TrainingOptions options = workload.Job.Options;
        if (Answers.Replace(options.Answers?.Table, answers) is { } all)
            options = options with { Answers = new TagDictionary(all) };
        Workload answered = workload with { Job = workload.Job with { Options = options } };
        Model model = answered.Train(observer, cancellation);
        AtomicFile.Write(modelPath, stream => ModelFile.Write(model, stream));
        return new Survey(model, sample, workload.Job.Vocabulary.Tokens, cancellation);
    }
}
