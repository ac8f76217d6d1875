namespace Dmlc.Tests.Support;

/// <summary>A clock that moves only when its test says so.</summary>
internal sealed class ManualClock : TimeProvider
{
    /// <summary>Not 0, which a field has before it is first set.</summary>
    private long ticks = TimeSpan.TicksPerDay;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => Interlocked.Read(ref ticks);

    public void Advance(double seconds) => Interlocked.Add(ref ticks, TimeSpan.FromSeconds(seconds).Ticks);
}
