using System.Diagnostics;

namespace Dmlc.Training;

/// <summary>
/// Passes on a stage's steps, and keeps its progress moving between them. How many loops a step has is not known, so
/// each covers half of what is left of the step.
/// </summary>
internal sealed class ProgressMeter(TrainingObserver observer)
{
    /// <summary>How far a step is expected to go, before one has shown that.</summary>
    private const double UsualStep = 0.1;

    private TrainingProgress last = new("", 0, 0);
    private long lastTold = Stopwatch.GetTimestamp();
    private double fraction;
    private double atStartOfLoop;
    private double atEndOfStep;

    public TimeSpan LongestSilence { get; set; } = TimeSpan.FromMilliseconds(500);

    /// <summary>Starts work that is told of only if it takes long.</summary>
    public void Begin(string stage) => (last, fraction, atEndOfStep) = (new TrainingProgress(stage, 0, 0), 0, 1);

    public void OnStep(TrainingProgress step)
    {
        bool goesOn = step.Stage == last.Stage && step.Fraction > last.Fraction;
        atEndOfStep = Math.Min(1, step.Fraction + (goesOn ? step.Fraction - last.Fraction : UsualStep));
        (last, fraction) = (step, step.Fraction);
        Tell(step);
    }

    public void OnLoop(double done)
    {
        if (done == 0)
            atStartOfLoop = fraction;
        fraction = atStartOfLoop + (done * (atEndOfStep - atStartOfLoop) / 2);
        if (Stopwatch.GetElapsedTime(lastTold) > LongestSilence)
            Tell(new TrainingProgress(last.Stage, last.Step, fraction));
    }

    private void Tell(TrainingProgress progress)
    {
        lastTold = Stopwatch.GetTimestamp();
        observer.OnProgress(progress);
    }
}
