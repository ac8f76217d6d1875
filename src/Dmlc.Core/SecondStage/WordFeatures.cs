using Dmlc.Lexical;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.SecondStage;

/// <summary>The ids of what a word says of its own tag, and of the tags of the tokens beside it.</summary>
/// <param name="Own">The first is the first stage's likeliest tag, or -1 if no tagged token had that.</param>
/// <param name="ToNext">For the token after it.</param>
/// <param name="ToLast">For the token before it.</param>
internal sealed record WordFeatures(int[] Own, int[] ToNext, int[] ToLast)
{
    private const int LongestSuffix = 4;
    private const int LongestPrefix = 3;
    private const int SuffixOfNeighbour = 2;
    private const double LeastShareOfRival = 0.02;
    private const double Sure = 0.9;

    /// <summary>A feature's name is one of these, two tags, and some letters. They are stored in model files.</summary>
    private enum Kind : byte
    {
        BestTag = 0,
        Bias = 1,
        Word = 2,
        Suffix = 3,
        Prefix = 4,
        Shape = 5,
        BestTagAndTrust = 6,
        BestTwoTags = 7,
        BestTagAndShape = 8,
        Hyphen = 9,
        WordBefore = 10,
        SuffixBefore = 11,
        ShapeBefore = 12,
        WordAfter = 13,
        SuffixAfter = 14,
        ShapeAfter = 15,
    }

    /// <param name="opinion">The first stage's.</param>
    /// <param name="casing">Lowers the word.</param>
    /// <param name="names">The features, by their ids.</param>
    /// <param name="addsNames">Whether it gets those that it lacks. Otherwise they are left out.</param>
    public static WordFeatures Of(Opinion opinion, Casing casing, WordTable names, bool addsNames)
    {
        var letters = new Letters(casing.Lower(opinion.Word));
        ReadOnlySpan<byte> word = letters.First(letters.Count);
        ReadOnlySpan<byte> ending = letters.Last(Math.Min(SuffixOfNeighbour, letters.Count));
        int shape = (int)WordShapes.Of(opinion.Word);
        int best = opinion.Tags[0];
        int rival = opinion.Shares is [_, >= (float)LeastShareOfRival, ..] ? opinion.Tags[1] : best;
        int trust = (2 * (int)opinion.Standing) + (opinion.Shares[0] >= Sure ? 1 : 0);

        var found = new Finder(names, addsNames);
        int ofBestTag = found.IdOf(Kind.BestTag, best, opinion.Standing == Standing.Taught ? 1 : 0, []);
        found.Add(Kind.Bias, (int)opinion.Standing);
        found.Add(Kind.Word, letters: word);
        for (int length = 1; length <= Math.Min(LongestSuffix, letters.Count - 1); length++)
            found.Add(Kind.Suffix, letters: letters.Last(length));
        for (int length = 1; length <= Math.Min(LongestPrefix, letters.Count - 1); length++)
            found.Add(Kind.Prefix, letters: letters.First(length));
        found.Add(Kind.Shape, shape);
        found.Add(Kind.BestTagAndTrust, best, trust);
        found.Add(Kind.BestTwoTags, best, rival);
        found.Add(Kind.BestTagAndShape, best, shape);
        if (word.Contains((byte)'-'))
            found.Add(Kind.Hyphen);
        int[] own = [ofBestTag, .. found.Take()];

        found.Add(Kind.WordBefore, letters: word);
        found.Add(Kind.SuffixBefore, letters: ending);
        found.Add(Kind.ShapeBefore, best, shape);
        int[] toNext = found.Take();

        found.Add(Kind.WordAfter, letters: word);
        found.Add(Kind.SuffixAfter, letters: ending);
        found.Add(Kind.ShapeAfter, best, shape);
        return new WordFeatures(own, toNext, ToLast: found.Take());
    }

    private sealed class Finder(WordTable names, bool addsNames)
    {
        private readonly Buffer<byte> name = new();
        private readonly Buffer<int> ids = new();

        public int IdOf(Kind kind, int first, int second, ReadOnlySpan<byte> letters)
        {
            name.Clear();
            name.Add([(byte)kind, (byte)first, (byte)(first >> 8), (byte)second, (byte)(second >> 8)]);
            name.Add(letters);
            return addsNames ? names.Add(name.Span) : names.Find(name.Span);
        }

        public void Add(Kind kind, int first = 0, int second = 0, ReadOnlySpan<byte> letters = default)
        {
            if (IdOf(kind, first, second, letters) is >= 0 and var id)
                ids.Add(id);
        }

        public int[] Take()
        {
            int[] taken = ids.ToArray();
            ids.Clear();
            return taken;
        }
    }
}
