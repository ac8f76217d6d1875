using System.Diagnostics;
using Dmlc.Training;
using Spectre.Console;

namespace Dmlc.Cli.Output;

/// <summary>
/// Shows training on standard error: coverage, then a line for each stage, and on a terminal a bar for the current one.
/// </summary>
internal sealed class TrainingDisplay : TrainingObserver
{
    private static readonly TimeSpan QuietestInterval = TimeSpan.FromSeconds(10);

    private readonly TimeLeft timeLeft = new();
    private Action<string>? bar;
    private TrainingProgress? lastStep;
    private Coverage? coverage;
    private long lastLine = Stopwatch.GetTimestamp();

    public Coverage Coverage => coverage ?? throw new InvalidOperationException("Training has not started.");

    public List<StageReport> Stages { get; } = [];

    /// <summary>Told the text's number of tokens before the first stage and after each.</summary>
    public Action<long>? BetweenStages { get; init; }

    public T Show<T>(Func<T> work) =>
        Console.IsErrorRedirected || Environment.GetEnvironmentVariable("TERM") == "dumb" ? work() : WithBar(work);

    public override void OnCoverage(Coverage coverage)
    {
        this.coverage = coverage;
        double known = 100.0 * (coverage.Tokens - coverage.UnknownTokens) / coverage.Tokens;
        Line(
            $"Dictionary coverage: {known:F1}% of {coverage.Tokens:N0} tokens in {coverage.Sentences:N0} sentences; "
                + $"{coverage.UnknownWords:N0} of {coverage.Words:N0} words unknown; {coverage.Tags:N0} tags, "
                + $"{coverage.TagsPerKnownToken:F2} for each known token."
        );
        foreach (string note in coverage.Notes)
            Line(note);
        foreach (string warning in coverage.Warnings)
            Line("warning: " + warning);
        BetweenStages?.Invoke(coverage.Tokens);
    }

    public void OnReading(long tokens, double fraction) =>
        Show(TrainingProgress.Reading, fraction, () => $"{TrainingProgress.Reading}: {tokens:N0} tokens");

    public override void OnProgress(TrainingProgress step)
    {
        // Between two steps, the last one's figures still hold.
        if (step is not { OpenTokens: null, LogLikelihood: null } || lastStep?.Stage != step.Stage)
            lastStep = step;
        Show(step.Stage, step.Fraction, () => Describe(lastStep));
    }

    public override void OnStage(StageReport stage)
    {
        Stages.Add(stage);
        Line(Describe(stage));
        BetweenStages?.Invoke(Coverage.Tokens);
    }

    public static string Describe(StageReport stage)
    {
        string line = $"{stage.Name,-18}{stage.Seconds,7:F2} s";
        if (stage.Labels is not null)
            line += $"  grammar of {stage.Labels:N0} labels ({stage.InnerLabels:N0} inner)";
        if (stage.OpenTokens is { } open)
            line += $", {open.Count - 1:N0} rounds";
        if (stage.LogLikelihoods is [.., var last])
            line += $", {stage.LogLikelihoods.Count} iterations, log-likelihood {last:N0}";
        if (stage.Optimal is { } optimal)
        {
            line += optimal
                ? ", proved optimal"
                : $", stopped by --time-limit with a lower bound of {stage.LowerBound:N0}; another run may differ";
        }

        if (stage.CrossValidated is { } accuracy)
            line += $"  {accuracy:F2}% by cross-validation, against {stage.FirstStageAlone:F2}% for the first";
        if (stage.Accuracy is not null)
            line += $", accuracy {stage.Accuracy:F2}%";
        return line;
    }

    private static string Describe(TrainingProgress step) =>
        step switch
        {
            { OpenTokens: { } open } => $"{step.Stage}: round {step.Step:N0}, {open:N0} tokens open",
            { LogLikelihood: { } logLikelihood } =>
                $"{step.Stage}: iteration {step.Step}, log-likelihood {logLikelihood:N0}",
            _ => step.Stage,
        };

    private void Show(string stage, double fraction, Func<string> describe)
    {
        timeLeft.Note(stage, fraction);
        string Left() => timeLeft.Estimate is { } left ? $"; about {TimeLeft.Describe(left)} left in this stage" : "";
        if (bar is not null)
            bar(describe() + Left());
        else if (Stopwatch.GetElapsedTime(lastLine) > QuietestInterval)
            Line(timeLeft.Fraction > 0 ? $"{describe()}; {timeLeft.Fraction:0%} done{Left()}" : describe());
    }

    private void Line(string text)
    {
        lastLine = Stopwatch.GetTimestamp();
        Terminal.Line(text);
    }

    private T WithBar<T>(Func<T> work)
    {
        IAnsiConsole console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error), Interactive = InteractionSupport.Yes }
        );
        return console
            .Progress()
            .AutoClear(true)
            .Columns(
                new ProgressBarColumn(),
                new PercentageColumn(),
                new TaskDescriptionColumn { Alignment = Justify.Left }
            )
            .Start(context =>
            {
                ProgressTask task = context.AddTask("starting", maxValue: 1.0001);
                bar = text =>
                    (task.Description, task.Value) = (Markup.Escape(InputException.Printable(text)), timeLeft.Fraction);
                Terminal.Redirect = console.WriteLine;
                try
                {
                    return work();
                }
                finally
                {
                    (bar, Terminal.Redirect) = (null, null);
                }
            });
    }
}
