using Dmlc.Lexical.Contexts;

namespace Dmlc.Lexical.Signals;

/// <summary>
/// What a word's capital, digits or punctuation say, once the capitals that only start a sentence are allowed for.
/// </summary>
internal static class ShapeSignals
{
    private const int Mark = (int)WordShape.Mark;

    /// <summary>
    /// The log share of a tag's <i>other</i> dictionary words that have this word's shape. Of a known word it asks only
    /// whether it is punctuation, which is where a stray entry costs most and has no other capitalisation to contradict
    /// it.
    /// </summary>
    public static double[] Shape(WordEvidence words, ContextProfiles profiles)
    {
        const double EvenShare = 0.05,
            Floor = 0.01;
        double Say(int word) => words.IsListed(word) ? 1.0 / words.Candidates.Width(word) : 0;
        double[] starts = words.Threads.MapWords(words.WordCount, profiles.SentenceStarts);
        double PartOf(int word, int shape) => Part(words.Shapes[word], starts[word], (WordShape)shape);

        // The last row is for all known words.
        double[][] ofTag = [.. Enumerable.Range(0, words.TagCount + 1).Select(_ => new double[WordShapes.Count])];
        for (int word = 0; word < words.WordCount; word++)
        {
            if (!words.IsListed(word))
                continue;
            for (int shape = 0; shape < WordShapes.Count; shape++)
            {
                double part = PartOf(word, shape);
                foreach (int tag in words.Candidates[word])
                    ofTag[tag][shape] += Say(word) * part;
                ofTag[^1][shape] += part;
            }
        }

        double[] totals = Array.ConvertAll(ofTag, counts => counts.Sum());
        double LogShare(int word, int tag, int shape)
        {
            bool mergesShapes = words.IsListed(word) && shape != Mark;
            double Count(int row) => mergesShapes ? totals[row] - ofTag[row][Mark] : ofTag[row][shape];
            double amongAllWords = Count(words.TagCount) / Math.Max(1, totals[^1]);

            // This counts as one more word of the tag. It keeps EvenShare away from both 0 and 1.
            double background = (amongAllWords * (1 - (2 * EvenShare))) + EvenShare;
            double others = Math.Max(0, Count(tag) - Say(word)),
                allOthers = Math.Max(0, totals[tag] - Say(word));
            return Math.Log(((others + background) / (allOthers + 1)) + Floor);
        }

        double MeanOverShapes(int word, int tag)
        {
            double sum = 0;
            for (int shape = 0; shape < WordShapes.Count; shape++)
            {
                double part = PartOf(word, shape);
                if (part > 0)
                    sum += part * LogShare(word, tag, shape);
            }
            return sum;
        }

        return words.ByEntry((word, tag, _) => MeanOverShapes(word, tag));
    }

    /// <summary>
    /// The log share that the word's lower-case form has of a tag; for a known word, only as far as it starts
    /// sentences.
    /// </summary>
    public static double[] LowerCase(WordEvidence words, double[] shares, ContextProfiles profiles)
    {
        const double Floor = 0.02;
        return words.ByEntry(
            (word, tag, _) =>
            {
                int lower = words.LowerCaseOf[word];
                if (lower < 0 || lower >= words.WordCount)
                    return 0;
                double share = words.Candidates.Find(lower, tag) is >= 0 and var entry ? shares[entry] : 0;
                return (words.IsListed(word) ? profiles.SentenceStarts(word) : 1) * Math.Log(Floor + share);
            }
        );
    }

    /// <summary>
    /// For a capitalised word, the log share of the text's listed names that have the tag. For any other, the log share
    /// of the tag's words that are no names. A word listed in lower case is a name as far as the text capitalises it,
    /// so the list needs no capitals.
    /// </summary>
    public static double[] Names(WordEvidence words, double[] wordsOfTag)
    {
        const double NameFloor = 0.0005,
            OtherFloor = 0.05,
            AssumedNames = 3;
        WordList listed = words.Lexicon.Words;

        // Names are an open class. A list that shows none of them leaves them to its largest class.
        double[] names = new double[words.TagCount];
        names[Array.IndexOf(wordsOfTag, wordsOfTag.Max())] = AssumedNames;
        for (int word = 0; word < words.WordCount; word++)
        {
            int lower = words.LowerCaseOf[word],
                source = words.IsListed(word) ? word : lower;
            if (!words.IsName(word) || source < 0)
                continue;
            long inLowerCase = lower >= 0 ? words.Count(lower) : 0;
            double capitalised = words.Count(word) / (double)(words.Count(word) + inLowerCase);
            foreach (int tag in listed.Entries[source])
                names[tag] += capitalised * capitalised / listed.Entries.Width(source);
        }

        double allNames = names.Sum();
        double[] ifCapitalised = Array.ConvertAll(names, count => Math.Log((count / (allNames + 1)) + NameFloor));
        double[] ifNot =
        [
            .. names.Select((count, tag) => Math.Log(1 - Math.Min(1, count / (wordsOfTag[tag] + 1)) + OtherFloor)),
        ];
        return words.ByEntry(
            (word, tag, _) => words.Shapes[word] == WordShape.Capitalised ? ifCapitalised[tag] : ifNot[tag]
        );
    }

    /// <summary>
    /// How much of a word has a shape. A capitalised one is lower-case as far as it starts sentences.
    /// </summary>
    private static double Part(WordShape own, double sentenceStarts, WordShape shape) =>
        (own, shape) switch
        {
            (WordShape.Capitalised, WordShape.Capitalised) => 1 - sentenceStarts,
            (WordShape.Capitalised, WordShape.Lower) => sentenceStarts,
            _ => own == shape ? 1 : 0,
        };
}
