using System.Text.RegularExpressions;
using Dmlc.Settings;

namespace Dmlc.Formats;

/// <summary>A tier, a column, a field or a writing system in which a file might have its text.</summary>
internal sealed partial class TextPlace
{
    private const int WordsSampled = 500;
    private const int CharactersShown = 40;

    /// <summary>A place in which the dictionary knows fewer of the words is not in its language.</summary>
    private const double ForeignShare = 0.1;

    /// <summary>It knows at least so many in a text of its language, even if it lists only stems.</summary>
    private const double OwnShare = 0.2;

    /// <summary>A translation or a phonetic line shares some short words with the text, but far fewer.</summary>
    private const double FarFewer = 1.0 / 3;

    /// <summary>A line of morphemes has more pieces than its text, and a list of stems knows more of them.</summary>
    private const double FinerCut = 1.25;

    private readonly double wordsPerValue;
    private readonly string[] words;
    private readonly Lazy<double> knownShare;

    /// <param name="name">By which a user chooses it.</param>
    /// <param name="values">What stands there.</param>
    /// <param name="options">They know the dictionary's words.</param>
    public TextPlace(string name, IEnumerable<string> values, ReadOptions options)
    {
        Name = name;
        string[] first = [.. values.Where(value => !string.IsNullOrWhiteSpace(value)).Take(WordsSampled)];
        Sample = first.FirstOrDefault() ?? "";
        words = [.. first.SelectMany(value => Word().Matches(value)).Select(word => word.Value).Take(WordsSampled)];
        wordsPerValue = first.Select(value => value.AsSpan().Trim().Count(' ') + 1).DefaultIfEmpty().Average();
        knownShare = new(() => words.Count(word => options.IsKnownWord(word)) / (double)Math.Max(1, words.Length));
    }

    public string Name { get; }

    public bool HasWords => words.Length > 0;

    public double KnownShare => knownShare.Value;

    private string Sample { get; }

    /// <summary>
    /// The place that a file's names suggest, unless the dictionary knows another far better. It is null if neither
    /// names nor words decide.
    /// </summary>
    public static TextPlace? Choose(IReadOnlyList<TextPlace> places, TextPlace? suggested)
    {
        bool hasRival = places.Any(place => place != suggested && place.HasWords);
        if (!hasRival)
            return suggested;
        return BestKnown(places) switch
        {
            [var best, ..] when suggested is not null => suggested.IsForeignBeside(best) ? best : suggested,
            [var only] => only,
            _ => suggested,
        };
    }

    /// <summary>Whether it is in another language or spelling than the place that the dictionary knows best.</summary>
    public bool IsForeignBeside(TextPlace best) =>
        KnownShare < ForeignShare
        || (KnownShare < FarFewer * best.KnownShare && best.wordsPerValue <= FinerCut * wordsPerValue);

    /// <summary>
    /// The places whose words the dictionary knows about equally well, the best first. There may be none.
    /// </summary>
    public static TextPlace[] BestKnown(IEnumerable<TextPlace> places)
    {
        // One known word, such as a code that happens to be listed, shows nothing.
        TextPlace[] ranked = [.. places.Where(place => place.IsTelling).OrderByDescending(place => place.KnownShare)];
        return Array.FindAll(ranked, place => place.KnownShare >= Math.Max(OwnShare, ranked[0].KnownShare / 2));
    }

    /// <summary>Shows a caller who can ask the user which places there are.</summary>
    public static void Show(
        IEnumerable<TextPlace> places,
        IEnumerable<string?> taken,
        ReadOptions options,
        bool takesSeveral = false
    )
    {
        if (options.OnChoice is not { } onChoice)
            return;
        ReadingOffer[] offers =
        [
            .. places.Where(place => place.HasWords).Select(place => new ReadingOffer(place.Name, place.Sample)),
        ];
        onChoice(
            new ReadingChoice(Setting.TextField, offers, [.. taken.OfType<string>()]) { TakesSeveral = takesSeveral }
        );
    }

    /// <summary>The end of a refusal, which lists the places with a sample of each.</summary>
    public static string Offer(IEnumerable<TextPlace> places, string howToChoose = "one")
    {
        const int MostShown = 40;
        static string Shown(TextPlace place)
        {
            string sample =
                place.Sample.Length > CharactersShown ? place.Sample[..CharactersShown] + "…" : place.Sample;
            string content = sample == "" ? "nothing" : InputException.Quote(sample);
            return $"{InputException.Quote(place.Name)} has {content}";
        }

        string choices = string.Join("; ", places.Take(MostShown).Select(Shown));
        return $"{choices}. Choose {howToChoose} with {Setting.TextField}.";
    }

    /// <summary>A tier of labels repeats a few words, however well those are known.</summary>
    private bool IsTelling => words.Distinct().Count() >= Math.Max(2, Math.Sqrt(words.Length) / 2);

    /// <summary>From a letter to the last letter before a space.</summary>
    [GeneratedRegex(@"[\p{L}\p{Co}](?:\S{0,62}[\p{L}\p{Co}\p{M}])?")]
    private static partial Regex Word();
}
