using Dmlc.Coordinator.Jobs;
using Dmlc.Settings;
using Dmlc.Training;

namespace Dmlc.Cli.Output;

/// <summary>Shows a cluster's job as <c>train</c> would show its own, from one status after another.</summary>
internal sealed class JobDisplay(TrainingDisplay display, VertexMode requested)
{
    private static readonly TimeSpan UsualWait = TimeSpan.FromSeconds(1);

    private string? lastNote;
    private bool hasStarted;
    private int setAsideShown;

    public void Show(JobStatus job, TimeSpan sinceSubmitted)
    {
        bool isHeldBack = job.State == JobState.Queued && sinceSubmitted > UsualWait;
        string? note = job.Waiting ?? (isHeldBack ? "queued behind another" : null);
        if (note is not null && note != lastNote)
            Terminal.Line($"The job is {note}.");
        lastNote = note;

        IReadOnlyList<string> setAside = job.Details?.Statistics.SetAside ?? [];
        foreach (string reason in setAside.Skip(setAsideShown))
            Terminal.Line($"Set aside: {InputException.Printable(reason)}");
        setAsideShown = setAside.Count;

        if (job.Details is not { Coverage: { } coverage } details)
        {
            if (job.Stage is { } early)
                display.OnProgress(new TrainingProgress(early, 0, job.Details?.Fraction ?? 0));
            return;
        }

        if (!hasStarted)
            ShowStart(job, coverage);
        foreach (StageReport stage in details.Stages.Skip(display.Stages.Count))
            display.OnStage(stage);
        if (details.Current is { } current)
        {
            display.OnProgress(
                new TrainingProgress(current.Name, details.Step, details.Fraction)
                {
                    LogLikelihood = current.LogLikelihoods?[^1],
                    OpenTokens = current.OpenTokens?[^1],
                }
            );
        }
    }

    private void ShowStart(JobStatus job, Coverage coverage)
    {
        hasStarted = true;
        foreach (string notice in job.Notices ?? [])
            Terminal.Line(notice);
        display.OnCoverage(coverage);
        if (requested == VertexMode.Auto)
        {
            Terminal.Line(
                $"Using {OptionNames.Of(job.Vertices)} vertices for {job.Tokens:N0} tokens (--vertices overrides this)."
            );
        }
    }
}
