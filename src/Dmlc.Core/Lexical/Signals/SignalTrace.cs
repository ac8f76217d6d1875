namespace Dmlc.Lexical.Signals;

/// <summary>
/// What the last round of the signals saw and decided. The benchmark that fits their weights asks for it.
/// </summary>
internal sealed class SignalTrace
{
    public SignalTable? Signals { get; set; }

    /// <summary>By entry.</summary>
    public double[] Shares { get; set; } = [];
}
