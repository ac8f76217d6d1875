using Dmlc.Grammars;
using Dmlc.Hmm;
using Dmlc.Lexical.Contexts;
using Dmlc.Storage;

namespace Dmlc.Lexical.Signals;

/// <summary>
/// How well a word's contexts fit those of the <i>other</i> words of a tag: the sum, over both sides and all
/// contexts c, of word(c) ln(tag(c) / overall(c)). Leaving the word out is what keeps a stray entry from vouching for
/// itself. Each tag is worked out by itself.
/// </summary>
internal sealed class FitSignal
{
    /// <summary>How many logarithms are gathered before they are taken together, on vectors.</summary>
    private const int LogarithmsAtOnce = 1024;

    private readonly WordEvidence words;

    /// <summary>By word: how much it counts among its tags' words.</summary>
    private readonly double[] says;

    private readonly Member[][] membersOfTag;

    /// <summary>The largest first, so that the threads end together.</summary>
    private readonly int[] tagsBySize;

    public FitSignal(WordEvidence words)
    {
        this.words = words;
        says = words.Threads.MapWords(words.WordCount, Say);
        TagSets candidates = words.Candidates;
        long[] sizes = new long[words.TagCount];
        foreach (int tag in candidates.Tags)
            sizes[tag]++;
        tagsBySize = Ranking.Descending(sizes);
        membersOfTag = Array.ConvertAll(sizes, size => new Member[size]);

        // Each tag's members are filled in from the end, with its size as the count of places that are left.
        for (int word = words.WordCount - 1; word >= 0; word--)
        {
            for (int entry = candidates.Offsets[word]; entry < candidates.Offsets[word + 1]; entry++)
            {
                int tag = candidates.Tags[entry];
                sizes[tag]--;
                membersOfTag[tag][sizes[tag]] = new Member(word, entry);
            }
        }
    }

    /// <param name="shares">By entry: the shares so far.</param>
    /// <param name="profiles">The words' contexts.</param>
    /// <param name="smoothing">How strongly a tag's profile is drawn toward the overall one.</param>
    public double[] Of(double[] shares, ContextProfiles profiles, double smoothing)
    {
        double[] fit = new double[shares.Length];
        double[][] rarities = words.Threads.Map(Side.Count, side => Rarities(profiles, side));
        words.Threads.Each(tagsBySize.Length, rank =>
        {
            for (int side = 0; side < Side.Count; side++)
            {
                var tag = new TagSide(this, shares, profiles, side, rarities[side]);
                tag.AddFit(membersOfTag[tagsBySize[rank]], smoothing, fit);
            }
        });
        return fit;
    }

    /// <summary>
    /// A frequent word counts for more than a rare one, but less than its tokens would.
    /// One whose tag is in doubt counts for less.
    /// </summary>
    private double Say(int word)
    {
        const double CountPower = 0.7,
            UnknownWord = 0.5;
        double certainty = words.IsListed(word) ? 1 / Math.Sqrt(words.Candidates.Width(word)) : UnknownWord;
        return Math.Pow(words.Count(word), CountPower) * certainty;
    }

    /// <summary>By context: 1 / overall(c).</summary>
    private double[] Rarities(ContextProfiles profiles, int side)
    {
        double[] overall = new double[profiles.Tags.TagCount];
        for (int word = 0; word < says.Length; word++)
            Pool(profiles, word, side, says[word], overall);
        double total = overall.Sum();
        foreach (ref double say in overall.AsSpan())
            say = total / say;
        return overall;
    }

    private static void Pool(ContextProfiles profiles, int word, int side, double say, double[] byContext)
    {
        ReadOnlySpan<int> contexts = profiles.TagsBeside(word, side);
        ReadOnlySpan<float> profile = profiles.SharesBeside(word, side);
        for (int i = 0; i < contexts.Length; i++)
            byContext[contexts[i]] += say * profile[i];
    }

    private readonly record struct Member(int Word, int Entry);

    /// <summary>The work on one side of one tag's words.</summary>
    private sealed class TagSide(
        FitSignal signal,
        double[] shares,
        ContextProfiles profiles,
        int side,
        double[] rarities
    )
    {
        private readonly double[] pooled = new double[rarities.Length];
        private readonly Buffer<double> ratios = new();
        private readonly Buffer<Member> waiting = new();

        public void AddFit(Member[] members, double smoothing, double[] fit)
        {
            double mass = 0;
            foreach (Member member in members)
            {
                mass += SayOf(member);
                Pool(profiles, member.Word, side, SayOf(member), pooled);
            }

            foreach (Member member in members)
            {
                if (signal.words.Candidates.Width(member.Word) > 1)
                    AddRatios(member, mass, smoothing);
                if (ratios.Count >= LogarithmsAtOnce)
                    SumLogarithms(fit);
            }

            SumLogarithms(fit);
        }

        private double SayOf(Member member) => signal.says[member.Word] * shares[member.Entry];

        /// <summary>
        /// tag(c) / overall(c), where tag(c) = (others(c) + smoothing × overall(c)) / (others + smoothing).
        /// </summary>
        private void AddRatios(Member member, double mass, double smoothing)
        {
            ReadOnlySpan<int> contexts = profiles.TagsBeside(member.Word, side);
            ReadOnlySpan<float> profile = profiles.SharesBeside(member.Word, side);
            double own = SayOf(member),
                scale = 1 / (double.MaxNative(0, mass - own) + smoothing);
            Span<double> ofWord = ratios.Extend(contexts.Length);
            for (int i = 0; i < ofWord.Length; i++)
            {
                double others = double.MaxNative(0, pooled[contexts[i]] - (own * profile[i]));
                ofWord[i] = ((others * rarities[contexts[i]]) + smoothing) * scale;
            }

            waiting.Add(member);
        }

        private void SumLogarithms(double[] fit)
        {
            Span<double> logarithms = ratios.Span;
            Logarithm.OfEach(logarithms);
            int next = 0;
            foreach (Member member in waiting.Span)
            {
                double sum = 0;
                foreach (float share in profiles.SharesBeside(member.Word, side))
                    sum += share * logarithms[next++];
                fit[member.Entry] += sum;
            }

            ratios.Clear();
            waiting.Clear();
        }
    }
}
