using System.Text;
using Dmlc.Readers;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Benchmarks.Harness;

/// <summary>
/// Text of any length, as a walk over brown's word bigrams: each next word follows some occurrence of the last. Its
/// vocabulary can keep growing, as that of real text does, since a rare word then often gets a made-up beginning.
/// </summary>
internal sealed class SampledText
{
    private const int MostTokensOfRareWord = 5;
    private const double RenamedShare = 0.4;

    /// <summary>Beginnings are numbered by a power law with this exponent, so a few recur and most do not.</summary>
    private const double Exponent = 0.3;

    private const int MostSyllables = 4;

    private readonly Random random = new(1);

    /// <summary>By word id plus one, so that the boundary comes first.</summary>
    private readonly int[][] followers;

    private readonly byte[][] spellings;
    private readonly bool[] isRare;

    public SampledText(Bench bench)
    {
        string[] paths = [bench.TaskFile("brown", "raw.txt")];
        using Corpus brown = CorpusBuilder.Read(paths, new(), () => new(), new Scratch(), 1, CancellationToken.None);
        int[] text = brown.Stream.Span.ToArray();
        followers =
        [
            .. Enumerable
                .Range(0, text.Length - 1)
                .GroupBy(at => text[at], at => text[at + 1])
                .OrderBy(group => group.Key)
                .Select(group => group.ToArray()),
        ];

        string[] words = [.. Enumerable.Range(0, brown.Vocabulary.Words.Count).Select(brown.Vocabulary.Words.Text)];
        spellings = Array.ConvertAll(words, word => Encoding.UTF8.GetBytes(word + " "));
        isRare =
        [
            .. words.Zip(brown.Vocabulary.Counts, (word, count) =>
                count <= MostTokensOfRareWord && word.All(char.IsAsciiLetter)
            ),
        ];
    }

    public void Write(string path, long tokens, bool grows)
    {
        using var output = new FileStream(path, FileMode.Create, FileAccess.Write, FileShare.None, 1 << 20);
        while (tokens > 0)
        {
            for (int word = After(Corpus.Boundary); word != Corpus.Boundary; word = After(word), tokens--)
            {
                bool isRenamed = grows && isRare[word] && random.NextDouble() < RenamedShare;
                output.Write(isRenamed ? Renamed(spellings[word]) : spellings[word]);
            }

            output.WriteByte((byte)'\n');
        }
    }

    /// <summary>A number as a word, with a syllable for each of its lowest digits in base 70.</summary>
    public static string InSyllables(double number, int mostSyllables)
    {
        const string Consonants = "bdfgklmnprstvz",
            Vowels = "aeiou";
        var word = new StringBuilder();
        var rest = (UInt128)Math.Min(number, 1e30);
        for (int syllables = 0; rest > 0 && syllables < mostSyllables; syllables++)
        {
            (rest, UInt128 digit) = UInt128.DivRem(rest, (uint)(Consonants.Length * Vowels.Length));
            word.Append(Consonants[(int)digit / Vowels.Length]).Append(Vowels[(int)digit % Vowels.Length]);
        }

        return word.ToString();
    }

    private int After(int word) => followers[word + 1][random.Next(followers[word + 1].Length)];

    private byte[] Renamed(byte[] spelling)
    {
        string beginning = InSyllables(Math.Pow(1 - random.NextDouble(), -1 / Exponent), MostSyllables);
        string word = Encoding.UTF8.GetString(spelling);
        return Encoding.UTF8.GetBytes(
            char.IsUpper(word[0]) ? Casing.Usual.Capitalise(beginning) + Casing.Usual.Lower(word) : beginning + word
        );
    }
}
