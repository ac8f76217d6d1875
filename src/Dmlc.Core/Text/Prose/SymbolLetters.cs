using System.Text;
using static Dmlc.Text.Characters;

namespace Dmlc.Text.Prose;

/// <summary>
/// The symbols that a dictionary's spelling uses as letters, such as + for a vowel, a colon for length or ! for a
/// click. Each counts at a word's start, inside it or at its end, as far as the dictionary has it there.
/// </summary>
internal sealed class SymbolLetters
{
    /// <summary>A symbol is a letter if one entry in this many has it. Lists of real text have far fewer.</summary>
    private const int LetterOneIn = 40;

    private const int FewestEntries = 2;

    /// <summary>By symbol, and then by place: how many entries have it there.</summary>
    private readonly Dictionary<int, int[]> uses = [];

    private enum SymbolPlace
    {
        Start,
        Inside,
        End,
    }

    public bool IsEmpty => uses.Count == 0;

    public void Count(ReadOnlySpan<byte> word)
    {
        if (TokenShapes.AsciiLettersLength(word) == word.Length)
            return;
        for (int at = 0; at < word.Length; at += Width(word[at..]))
        {
            Rune symbol = First(word[at..]);
            if (!MayBeLetter(symbol))
                continue;
            bool followsLetter = IsLetter(Last(TrimEnd(word[..at], IsAttached)));
            ReadOnlySpan<byte> rest = word[(at + Width(word[at..]))..];
            if (!followsLetter && !IsLetter(First(rest)))
                continue;
            uses.TryAdd(symbol.Value, new int[Enum.GetValues<SymbolPlace>().Length]);
            uses[symbol.Value][(int)PlaceOf(at, goesOn: !rest.IsEmpty)]++;
        }
    }

    /// <summary>Forgets the symbols that too few of so many entries have.</summary>
    public void Settle(int entries)
    {
        foreach ((int symbol, int[] places) in uses)
        {
            if (places.Sum() < Math.Max(FewestEntries, entries / LetterOneIn))
                uses.Remove(symbol);
        }
    }

    /// <summary>The bytes of the word that a text starts with, if it has such a symbol. Otherwise it is 0.</summary>
    public int WordLength(ReadOnlySpan<byte> text)
    {
        (int end, bool hasSymbol, bool hasLetter) = (0, false, false);
        while (end < text.Length)
        {
            ReadOnlySpan<byte> rest = text[end..];
            if (IsWordPart(First(rest)) && (end == 0 || !IsWordPart(Last(text[..end]))))
            {
                int length = TokenShapes.TokenLength(rest);
                hasLetter |= WordKinds.Of(Encoding.UTF8.GetString(rest[..length])) == WordKind.Word;
                end += length;
                continue;
            }

            Rune next = First(rest[Width(rest)..]);
            bool goesOn = IsWordPart(next) || (Has(next, SymbolPlace.Inside) && !IsPunctuation(next));
            bool joins = IsApostrophe(First(rest)) || IsHyphen(First(rest));
            if (!Has(First(rest), PlaceOf(end, goesOn)) && !(joins && end > 0 && goesOn))
                break;
            hasSymbol |= !joins;
            end += Width(rest);
        }

        return hasSymbol && hasLetter ? end : 0;
    }

    private static SymbolPlace PlaceOf(int at, bool goesOn) =>
        at == 0 ? SymbolPlace.Start
        : goesOn ? SymbolPlace.Inside
        : SymbolPlace.End;

    /// <summary>The others have rules of their own, or mark parts of an entry.</summary>
    private static bool MayBeLetter(Rune symbol) =>
        !IsWordPart(symbol) && !IsSpace(symbol) && !IsApostrophe(symbol) && !IsHyphen(symbol)
        && symbol.Value is not ('.' or ',' or ';' or '(' or ')' or '[' or ']' or '<' or '>' or '\\');

    private static bool IsPunctuation(Rune symbol) => symbol.Value is ':' or '?' or '!' or '"';

    /// <summary>A symbol that is no punctuation is a letter wherever it stands.</summary>
    private bool Has(Rune symbol, SymbolPlace place) =>
        uses.TryGetValue(symbol.Value, out int[]? places)
        && (!IsPunctuation(symbol) || place == SymbolPlace.Inside || places[(int)place] >= FewestEntries);
}
