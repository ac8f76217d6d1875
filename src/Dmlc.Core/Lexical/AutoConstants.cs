namespace Dmlc.Lexical;

/// <summary>
/// The constants of the default method that were chosen by measuring. The benchmarks <c>tune</c> and
/// <c>tune-constants</c> search for them again, and docs/method.md says on which tasks.
/// </summary>
internal sealed record AutoConstants
{
    public static AutoConstants Default { get; } = new();

    public SignalNetwork Network { get; init; } = SignalNetwork.Fitted;

    /// <summary>The score of "no headword explains this word", where half of the unlisted words have one.</summary>
    public double Unexplained { get; init; } = 0.008;

    /// <summary>
    /// A rule that no other word follows counts as this, to the power of the letters that it changes.
    /// </summary>
    public double UnseenChange { get; init; } = 0.25;

    /// <summary>
    /// How much a long or unusual stem speaks against a chance likeness, for each nat of its letters.
    /// </summary>
    public double StemTrust { get; init; } = 0.3;

    /// <summary>
    /// What a listed word that the text lacks teaches the spelling model, against 1 for one that it has.
    /// </summary>
    public double AbsentWordWeight { get; init; } = 0.1;

    /// <summary>The same for an unlisted word, once its context has given it shares.</summary>
    public double UnlistedWordWeight { get; init; } = 0.5;

    /// <summary>The step size of the spelling model's AdaGrad.</summary>
    public double SpellingRate { get; init; } = 0.25;

    /// <summary>
    /// An unlisted word with one token may take the tags whose spelling scores this share of the best.
    /// </summary>
    public double LeastOfBest { get; init; } = 0.02;

    /// <summary>The weight of an unlisted word's headwords in its first shares, against 1 for its spelling.</summary>
    public double HeadwordStart { get; init; } = 2;

    /// <summary>How strongly a tag's neighbouring words are drawn toward those of all tags.</summary>
    public double WordSmoothing { get; init; } = 30;

    /// <summary>What is left of a transition's first weight if DMLC's grammar lacks it.</summary>
    public double OutsideGrammar { get; init; } = 0.25;

    /// <summary>What an answered word teaches the spelling model, against 1 for another listed word.</summary>
    public double AnsweredWordWeight { get; init; } = 3;

    /// <summary>How many of the commonest unlisted words are kept, in a small text and in the largest.</summary>
    public int FewestKeptWords { get; init; } = 30_000;

    public int MostKeptWords { get; init; } = 150_000;

    /// <summary>Turned off only to measure what they add.</summary>
    public bool LearnsNeighbourEffects { get; init; } = true;

    /// <summary>The most iterations of EM on the transitions.</summary>
    public int TransitionIterations { get; init; } = 2;
}
