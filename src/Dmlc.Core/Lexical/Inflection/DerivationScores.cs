using System.Runtime.CompilerServices;
using Dmlc.Storage;

namespace Dmlc.Lexical.Inflection;

/// <summary>
/// Scores the ways to explain a word. Its derivations and "none of them" compete, in proportion to these scores:
/// <code>
/// derivation = tag's share / eligible headwords × (rule's other words + UnseenChange^changed)
///              × e^(StemTrust × (stem's cost − usual cost)) × headword's weight
/// none       = Unexplained
/// </code>
/// </summary>
/// <param name="UnseenChange">See <see cref="AutoConstants.UnseenChange"/>.</param>
/// <param name="StemTrust">See <see cref="AutoConstants.StemTrust"/>.</param>
/// <param name="Unexplained">The score of "none of them".</param>
internal sealed record DerivationScores(double UnseenChange, double StemTrust, double Unexplained)
{
    /// <summary>In nats: about three Latin letters, and the most that counts.</summary>
    private const double UsualStem = 8.5,
        DearestStem = 20;

    private const double FormsGain = 0.5;

    /// <summary>More letters than any rule changes.</summary>
    private const int MostChanged = 16;

    private readonly double[] priors = [.. Enumerable.Range(0, MostChanged).Select(n => Math.Pow(UnseenChange, n))];

    public static DerivationScores Read(BinaryInput input)
    {
        var scores = new DerivationScores(input.Value<double>(), input.Value<double>(), input.Value<double>());
        BinaryInput.Require(scores.UnseenChange is >= 0 and <= 1);
        BinaryInput.Require(scores.StemTrust is >= 0 and <= 10);
        BinaryInput.Require(scores.Unexplained is > 0 and < double.PositiveInfinity);
        return scores;
    }

    /// <summary>A headword that the text uses in other forms is likelier to be the one in this form too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double HeadwordWeight(double otherForms) => 1 + (FormsGain * Math.Sqrt(otherForms));

    public static double Likeness(in Derivation derivation, double stemWeight) =>
        derivation.TagShare / derivation.Eligible * stemWeight;

    public void Write(BinaryOutput output)
    {
        output.Value(UnseenChange);
        output.Value(StemTrust);
        output.Value(Unexplained);
    }

    /// <summary>
    /// The factors that do not change while rules are learned: the share, the eligible headwords and the stem's.
    /// </summary>
    public double Likeness(in Derivation derivation) => Likeness(derivation, StemWeight(derivation.Stem));

    public double StemWeight(Stem stem) => Math.Exp(StemTrust * (Math.Min(stem.Cost, DearestStem) - UsualStem));

    /// <summary>What a rule counts as before any other word is seen to follow it.</summary>
    public double Prior(in Derivation derivation) => priors[derivation.Changed];
}
