using Dmlc.Documents;

namespace Dmlc.Glossing;

/// <summary>
/// The analyses of a word that are worth weighing in context once it has a tag. All its tokens with that tag share it.
/// </summary>
internal sealed class Shortlist
{
    /// <summary>
    /// The weight of an analysis that cannot have the word's tag. It wins only if the others are unlikely.
    /// </summary>
    private const double OtherTag = 0.1;

    /// <summary>Context seldom lifts an analysis that has less than this share of the likeliest one's weight.</summary>
    private const double LeastOfBest = 0.03;

    /// <summary>How often the right analysis of a word that nobody has glossed is on its list at all.</summary>
    private const double NewWord = 0.93,
        NewWordFromLexiconAlone = 0.8;

    /// <summary>
    /// The same chance is this far below 1 for a word that was glossed once, and less for a commoner one.
    /// </summary>
    private const double DoubtOfOneToken = 0.05;

    public Shortlist(OpenWord word, string tag, Glosser glosser)
    {
        double ScoreOf(Choice choice)
        {
            double fit = choice.Tags.Length == 0 ? 1 : OtherTag + choice.ShareOf(tag);
            return glosser.Context.OwnScore(choice, Facts.OfParse(choice.Parse, glosser.Inventory)) + Math.Log(fit);
        }

        double[] all = word.Choices.Length == 1 ? [0] : Array.ConvertAll(word.Choices, ScoreOf);
        double least = all.Max() + Math.Log(LeastOfBest);
        Choices = [.. word.Choices.Where((_, at) => all[at] >= least)];
        (Tag, Scores, Next) = (tag, Array.FindAll(all, score => score >= least), word.Shortlists);
        Traits = Choices.Length == 1 || glosser.Context.IsEmpty ? [] : ChoiceTraits.Telling(Choices, glosser.Inventory);

        var writing = new GlossWriting(glosser);
        Glosses = Array.ConvertAll(Choices, choice => writing.Of(word, choice.Parse));
        Trust = TrustIn(word, glosser);
        Only = Glosses is [var only] ? only : null;
    }

    public string Tag { get; }

    /// <summary>That of the same word for another tag.</summary>
    public Shortlist? Next { get; }

    /// <summary>Null unless there is just one analysis.</summary>
    public WordGloss? Only { get; }

    public Choice[] Choices { get; }

    /// <summary>By analysis: the logarithm of its weight before any context is seen.</summary>
    public double[] Scores { get; }

    /// <summary>By analysis: what is written for it.</summary>
    public WordGloss[] Glosses { get; }

    public SharedTrait[] Traits { get; }

    /// <summary>The probability that any of its analyses is right.</summary>
    public double Trust { get; }

    private static double TrustIn(OpenWord word, Glosser glosser)
    {
        if (word.Choices[0].Parse is { IsApproved: true } approved)
            return 1 - (DoubtOfOneToken / Math.Sqrt(approved.Weight));
        return glosser.HasGlossedText ? NewWord : NewWordFromLexiconAlone;
    }
}
