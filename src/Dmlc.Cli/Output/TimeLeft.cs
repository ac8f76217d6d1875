using System.Diagnostics;

namespace Dmlc.Cli.Output;

/// <summary>
/// Estimates how long a stage will still take, from its pace so far, or over the later half of that time if it has
/// sped up.
/// </summary>
internal sealed class TimeLeft
{
    /// <summary>Less time than this shows no pace.</summary>
    private const double FewestSeconds = 1;

    private readonly Queue<Mark> marks = [];
    private Mark halfway = new(0, 0);
    private string? stage;
    private long started;

    /// <summary>How much of the stage is done. It never falls.</summary>
    public double Fraction { get; private set; }

    /// <summary>Null until there is a pace.</summary>
    public TimeSpan? Estimate { get; private set; }

    public static string Describe(TimeSpan left) =>
        left.TotalSeconds switch
        {
            < 90 => $"{Math.Ceiling(left.TotalSeconds):F0} s",
            < 90 * 60 => $"{left.TotalMinutes:F0} min",
            _ => $"{left.TotalHours:F1} h",
        };

    public void Note(string name, double fraction)
    {
        if (name != stage)
        {
            (stage, started, Fraction, halfway) = (name, Stopwatch.GetTimestamp(), fraction, new Mark(0, fraction));
            marks.Clear();
        }

        Note(Stopwatch.GetElapsedTime(started).TotalSeconds, fraction);
    }

    public void Note(double seconds, double fraction)
    {
        const double LongestSeconds = 1e7;
        if (fraction > Fraction)
            marks.Enqueue(new Mark(seconds, Fraction = fraction));
        while (marks.Count > 1 && marks.Peek().Seconds <= seconds / 2)
            halfway = marks.Dequeue();

        // Progress creeps at the end of a long step, and that pace would promise hours.
        double recentPace = (Fraction - halfway.Fraction) / (seconds - halfway.Seconds);
        double pace = Math.Max(recentPace, Fraction / seconds);
        bool isKnown = seconds >= FewestSeconds && pace > 0;
        Estimate = isKnown ? TimeSpan.FromSeconds(Math.Min(LongestSeconds, (1 - Fraction) / pace)) : null;
    }

    private sealed record Mark(double Seconds, double Fraction);
}
