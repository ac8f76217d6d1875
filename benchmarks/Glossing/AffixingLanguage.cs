namespace Dmlc.Benchmarks.Glossing;

/// <summary>
/// A seeded language whose words are a stem with up to one prefix and two suffixes. Stems and affixes are drawn by
/// Zipf's law, so its vocabulary grows as that of a real text does.
/// </summary>
internal sealed class AffixingLanguage
{
    private const int Categories = 10;
    private const int WordsOfSentence = 12;

    /// <summary>The share of words that have each of the three affixes.</summary>
    private const double AffixShare = 0.1;

    private readonly Random random = new(1);
    private readonly string[] stems,
        prefixes,
        suffixes;

    public AffixingLanguage(int stems, int affixes)
    {
        // Common stems are the shorter ones.
        this.stems = [.. Enumerable.Range(0, stems).Select(rank => Syllables(rank < 1000 ? 2 : random.Next(3, 5)))];
        prefixes = [.. Enumerable.Range(0, affixes / 5).Select(_ => Syllables(random.Next(1, 3)))];
        suffixes = [.. Enumerable.Range(0, affixes - prefixes.Length).Select(_ => Syllables(random.Next(1, 3)))];
    }

    /// <summary>As Toolbox records.</summary>
    public IEnumerable<string> Lexicon() =>
        [
            .. stems.Select((form, rank) => $"\\lx {form}\n\\ps c{rank % Categories}\n\\ge stem{rank}"),
            .. prefixes.Select((form, rank) => $"\\lx {form}-\n\\ge P{rank}"),
            .. suffixes.Select((form, rank) => $"\\lx -{form}\n\\ge S{rank}"),
        ];

    public IEnumerable<string> Text(int tokens) =>
        Enumerable.Range(0, tokens).Select(_ => Word()).Chunk(WordsOfSentence).Select(words => string.Join(' ', words));

    private string Word()
    {
        int stem = Rank(stems.Length);

        // Each category has its own tenth of the affixes.
        string Affix(string[] all) =>
            random.NextDouble() < AffixShare
                ? all[(Rank(all.Length / Categories) * Categories) + (stem % Categories)]
                : "";
        return Affix(prefixes) + stems[stem] + Affix(suffixes) + Affix(suffixes);
    }

    private int Rank(int count) => (int)Math.Pow(count + 1, random.NextDouble()) - 1;

    private string Syllables(int count) =>
        string.Concat(
            Enumerable.Range(0, count).Select(_ => $"{"ptkbdgmnslrwyh"[random.Next(14)]}{"aeiou"[random.Next(5)]}")
        );
}
