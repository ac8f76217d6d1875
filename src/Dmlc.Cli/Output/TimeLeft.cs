using System.Diagnostics;

namespace Dmlc.Cli.Output;

/// <summary>
/// Estimates how long a stage will still take, from its pace so far, or over the later half of that time if it has sped
/// up.
/// </summary>
internal sealed class TimeLeft
{
    /// <summary>Less time than this shows no pace.</summary>
    private const double FewestSeconds = 1;

    /// <summary>Keeps the estimate for a pace of next to nothing within what a TimeSpan holds.</summary>
    private const double LongestSeconds = 1e7;

    /// <summary>The reports of progress since <see cref="halfway"/>, the oldest first.</summary>
    private readonly Queue<Mark> marks = [];

    /// <summary>Where the stage stood at about half of its time so far.</summary>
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
            stage = name;
            started = Stopwatch.GetTimestamp();
            Fraction = fraction;
            halfway = new Mark(Seconds: 0, fraction);
            marks.Clear();
        }

        Note(Stopwatch.GetElapsedTime(started).TotalSeconds, fraction);
    }

    public void Note(double seconds, double fraction)
    {
        if (fraction > Fraction)
        {
            Fraction = fraction;
            marks.Enqueue(new Mark(seconds, fraction));
        }

        // The latest mark stays, so that the recent pace is above 0 while progress stands still.
        while (marks.Count > 1 && marks.Peek().Seconds <= seconds / 2)
            halfway = marks.Dequeue();
        Estimate = EstimateAfter(seconds);
    }

    private TimeSpan? EstimateAfter(double seconds)
    {
        // Progress creeps at the end of a long step, where the recent pace alone would promise hours.
        double recentPace = (Fraction - halfway.Fraction) / (seconds - halfway.Seconds);
        double pace = Math.Max(recentPace, Fraction / seconds);
        bool isKnown = seconds >= FewestSeconds && pace > 0;
        return isKnown ? TimeSpan.FromSeconds(Math.Min(LongestSeconds, (1 - Fraction) / pace)) : null;
    }

    /// <summary>
    /// It is a class, since the framework has a queue of references precompiled.
    /// A queue of tuples or structs would be compiled at each start of the tool.
    /// </summary>
    private sealed record Mark(double Seconds, double Fraction);
}
