namespace Dmlc.Lexical.Signals;

/// <summary>What a word's capital, digits or punctuation say, once the capitals that only start a sentence are allowed for.</summary>
internal static class ShapeSignals
{
    private const int Lower = 0, Capitalised = 1, Number = 2, Punctuation = 3, Shapes = 4;

    /// <summary>
    /// The log share of a tag's <i>other</i> dictionary words that have this word's shape. Of a known word it asks only
    /// whether it is punctuation, which is where a stray entry costs most and has no other capitalisation to contradict it.
    /// </summary>
    public static double[] Shape(WordEvidence words, ContextProfiles profiles)
    {
        const double EvenShare = 0.05, Floor = 0.01;
        double[][] shapes = [.. Enumerable.Range(0, words.Words).Select(word => ShapeOf(words.Text[word], profiles.SentenceStarts(word)))];
        double[][] ofTag = [.. Enumerable.Range(0, words.TagCount + 1).Select(_ => new double[Shapes])];
        double Say(int word) => words.IsKnown(word) ? 1.0 / words.Candidates.Width(word) : 0;
        for (int word = 0; word < words.Words; word++)
        {
            for (int shape = 0; shape < Shapes; shape++)
            {
                foreach (int tag in words.Candidates[word])
                    ofTag[tag][shape] += Say(word) * shapes[word][shape];
                ofTag[^1][shape] += words.IsKnown(word) ? shapes[word][shape] : 0;
            }
        }

        double[] totals = Array.ConvertAll(ofTag, counts => counts.Sum());
        return words.ByEntry((word, tag, _) =>
        {
            double sum = 0;
            for (int shape = 0; shape < Shapes; shape++)
            {
                bool merges = words.IsKnown(word) && shape != Punctuation;
                double Count(int row) => merges ? totals[row] - ofTag[row][Punctuation] : ofTag[row][shape];
                double background = (Count(words.TagCount) / Math.Max(1, totals[^1]) * (1 - (2 * EvenShare))) + EvenShare;
                if (shapes[word][shape] > 0)
                    sum += shapes[word][shape] * Math.Log(((Math.Max(0, Count(tag) - Say(word)) + background) / (Math.Max(0, totals[tag] - Say(word)) + 1)) + Floor);
            }
            return sum;
        });
    }

    /// <summary>The log share that the word's lower-case form has of a tag; for a known word, only as far as it starts sentences.</summary>
    public static double[] LowerCase(WordEvidence words, double[] shares, ContextProfiles profiles)
    {
        const double Floor = 0.02;
        return words.ByEntry((word, tag, _) => words.LowerCaseOf[word] is >= 0 and var lower
            ? (words.IsKnown(word) ? profiles.SentenceStarts(word) : 1) * Math.Log(Floor + (words.Candidates.Find(lower, tag) is >= 0 and var entry ? shares[entry] : 0))
            : 0);
    }

    /// <summary>A number that tells lower case, capitalised, digits and punctuation apart.</summary>
    public static int KindOf(string word) => word.Any(char.IsLetter) ? char.IsUpper(word[0]) ? Capitalised : Lower : word.Any(char.IsDigit) ? Number : Punctuation;

    private static double[] ShapeOf(string word, double sentenceStarts)
    {
        double[] shape = new double[Shapes];
        shape[KindOf(word)] = 1;
        (shape[Lower], shape[Capitalised]) = (shape[Lower] + (shape[Capitalised] * sentenceStarts), shape[Capitalised] * (1 - sentenceStarts));
        return shape;
    }
}
