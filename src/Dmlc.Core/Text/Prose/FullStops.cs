using System.Globalization;
using System.Text;
using static Dmlc.Text.Characters;

namespace Dmlc.Text.Prose;

/// <summary>What a full stop after a word is.</summary>
/// <param name="IsPartOfWord">Whether it is in the word's token.</param>
/// <param name="MayEndSentence">Whether a sentence can end with it.</param>
internal readonly record struct FullStop(bool IsPartOfWord, bool MayEndSentence)
{
    public static FullStop Plain => new(IsPartOfWord: false, MayEndSentence: true);
}

/// <summary>
/// Tells abbreviations, initials and ordinals from the ends of sentences, by the dictionary and the text's habits.
/// </summary>
internal sealed class FullStops(KnownWords known, TextHabits habits)
{
    /// <summary>In letters, for one that is not listed.</summary>
    public const int LongestAbbreviation = 6;

    /// <summary>In letters, for one that only weak signs speak for.</summary>
    private const int ShortAbbreviation = 4;

    private enum Next
    {
        Nothing,
        SmallLetter,
        Comma,
        Digit,

        /// <summary>An ordinary word with a capital.</summary>
        Opener,
        Name,
        Other,
    }

    /// <param name="dotted">The word with its full stop.</param>
    /// <param name="rest">The rest of its paragraph.</param>
    /// <param name="isFirst">Whether the word is the first of its sentence.</param>
    /// <param name="hasCapitals">Whether a new sentence would start with a capital here.</param>
    public FullStop Judge(ReadOnlySpan<byte> dotted, ReadOnlySpan<byte> rest, bool isFirst, bool hasCapitals)
    {
        ReadOnlySpan<byte> word = dotted[..^1];
        bool isListed = known.Has(dotted);
        SpellingUse use = habits.Of(word);
        bool isUsuallyBare = use.Inside > 2 * use.Dotted;
        bool isBareListed = known.Has(word);
        bool isNumber = TrimEnd(word, Rune.IsDigit).IsEmpty;
        bool isInitial = Width(word) == word.Length && Rune.IsUpper(First(word)) && !isUsuallyBare;
        if (isBareListed && use.Bare > use.Dotted && !isListed && !isNumber && !isInitial)
            return FullStop.Plain;

        Next next = NextOf(rest);

        bool startsSentence = next is Next.Nothing or Next.Opener;
        if (isNumber)
        {
            bool isOrdinal =
                RunsOn(next, hasCapitals)
                || (Letters.CountOf(word) <= 2 && next != Next.Nothing && (isFirst || next is Next.Name or Next.Digit));
            return isOrdinal
                ? new(isListed || known.Conventions.KeepsOrdinalsWhole, MayEndSentence: false)
                : FullStop.Plain;
        }

        bool isAbbreviation =
            isListed || isInitial || HasInnerStops(word) || (!isBareListed && IsShown(dotted, use, next, hasCapitals));
        bool isAlsoWord = isBareListed || isUsuallyBare || (isInitial && !isListed);
        if (!isAbbreviation || (isAlsoWord && startsSentence))
            return FullStop.Plain;

        // A title or an initial stands before a name, which may look like an ordinary word.
        bool isTitle = Rune.IsUpper(First(word)) && !HasInnerStops(word);
        return new(
            isListed || !isBareListed,
            MayEndSentence: next == Next.Nothing || (next == Next.Opener && !isTitle)
        );
    }

    /// <summary>
    /// Whether the dictionary has a word only with its full stop, which then ends no line's sentence.
    /// </summary>
    public bool IsListedAbbreviation(ReadOnlySpan<byte> dotted) => known.Has(dotted) && !known.Has(dotted[..^1]);

    private static bool RunsOn(Next next, bool hasCapitals) =>
        next == Next.Comma || (next == Next.SmallLetter && hasCapitals);

    /// <summary>As in "e.g" and "Ph.D", and not in "3.5" or "example.org".</summary>
    private static bool HasInnerStops(ReadOnlySpan<byte> word)
    {
        const int LongestPart = 2;
        if (!word.Contains((byte)'.'))
            return false;
        foreach (Range part in word.Split((byte)'.'))
        {
            if (!IsLetter(First(word[part])) || Letters.CountOf(word[part]) > LongestPart)
                return false;
        }

        return true;
    }

    /// <summary>Whether this text or the training text shows an unlisted word to be an abbreviation.</summary>
    private bool IsShown(ReadOnlySpan<byte> dotted, SpellingUse use, Next next, bool hasCapitals)
    {
        ReadOnlySpan<byte> word = dotted[..^1];
        int letters = Letters.CountOf(word);
        bool alwaysHasStop = use.Bare * ShortAbbreviation <= use.Dotted;
        if (!IsLetter(First(word)) || letters > LongestAbbreviation || !alwaysHasStop)
            return false;
        if (RunsOn(next, hasCapitals) || known.Use(dotted).Count > known.Use(word).Count)
            return true;

        bool isShort = letters <= ShortAbbreviation;
        bool hasCase = Rune.GetUnicodeCategory(First(word)) != UnicodeCategory.OtherLetter;
        bool runsOnElsewhere = hasCase && hasCapitals && use.RunsOn * 2 >= use.Dotted && use.RunsOn > (isShort ? 0 : 1);
        bool standsBeforeNames =
            use.BeforeName > 1
            && use.BeforeName * 3 >= use.Dotted * 2
            && (use.BeforeName > 2 || Rune.IsUpper(First(word)));
        bool standsBeforeNumber = next == Next.Digit && hasCase;
        return runsOnElsewhere
            || (isShort && (standsBeforeNumber || standsBeforeNames || habits.EndsSentencesOtherwise));
    }

    private Next NextOf(ReadOnlySpan<byte> rest)
    {
        while (!(rest = TrimStart(rest)).IsEmpty && (MayClose(First(rest)) || rest[0] is (byte)'(' or (byte)'['))
            rest = rest[Width(rest)..];
        if (rest.IsEmpty)
            return Next.Nothing;

        Rune first = First(rest);
        if (!Rune.IsUpper(first))
        {
            return first switch
            {
                { Value: ',' or ';' or ':' } => Next.Comma,
                _ when Rune.IsLower(first) => Next.SmallLetter,
                _ => Rune.IsDigit(first) ? Next.Digit : Next.Other,
            };
        }

        bool isInitial = rest[Width(rest)..] is [(byte)'.', ..];
        return !isInitial && habits.IsOpener(rest[..TokenShapes.TokenLength(rest)]) ? Next.Opener : Next.Name;
    }
}
