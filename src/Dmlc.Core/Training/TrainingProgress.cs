namespace Dmlc;

/// <summary>How far training has come.</summary>
public sealed class TrainingProgress
{
    /// <summary>The work before the first stage: reading the text, and fitting the dictionary to its words.</summary>
    internal const string Reading = "reading",
        Words = "words";

    internal TrainingProgress(string stage, int step, double fraction) =>
        (Stage, Step, Fraction) = (stage, step, fraction);

    /// <summary>The name of the current stage.</summary>
    public string Stage { get; }

    /// <summary>How many of its iterations or rounds are done.</summary>
    public int Step { get; }

    /// <summary>An estimate, from 0 to 1, of how much of the stage is done.</summary>
    public double Fraction { get; }

    /// <summary>In EM: the log-likelihood of the text before this iteration's update.</summary>
    public double? LogLikelihood { get; internal init; }

    /// <summary>In DMLC: how many tokens still have several tags.</summary>
    public long? OpenTokens { get; internal init; }
}
