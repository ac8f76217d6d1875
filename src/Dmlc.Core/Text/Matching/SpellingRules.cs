using System.Buffers;
using System.Collections.Immutable;
using System.Text;
using Dmlc.Storage;

namespace Dmlc.Text.Matching;

/// <summary>
/// The differences of spelling that do not make two words. A word's <i>key</i> is its spelling without them, so words
/// match if their keys are equal. It is immutable.
/// </summary>
internal sealed record SpellingRules
{
    private static readonly SearchValues<char> Apostrophes = SearchValues.Create(Characters.Apostrophes);

    public static SpellingRules None { get; } = new();

    /// <summary>Whether ligatures, invisible characters and the like give way to their ordinary forms.</summary>
    public bool EvensOutVariants { get; init; }

    /// <summary>By small letter or sign: what stands for it, which may be nothing.</summary>
    public ImmutableDictionary<int, string> Replacements { get; private init; } = [];

    /// <summary>
    /// By mark that is left out: the small letters on which it stays, since both sides write it there.
    /// </summary>
    public ImmutableDictionary<int, string> Marks { get; private init; } = [];

    public bool IsEmpty => !EvensOutVariants && Replacements.IsEmpty && Marks.IsEmpty;

    public static SpellingRules Read(BinaryInput input)
    {
        ImmutableDictionary<int, string> ReadTable()
        {
            (int[] characters, string[] texts) = (input.Array<int>(), input.Texts());
            BinaryInput.Require(characters.Length == texts.Length && Array.TrueForAll(characters, Rune.IsValid));
            BinaryInput.Require(characters.Distinct().Count() == characters.Length);
            return characters.Zip(texts).ToImmutableDictionary(rule => rule.First, rule => rule.Second);
        }

        return new SpellingRules
        {
            EvensOutVariants = input.Value<byte>() != 0,
            Replacements = ReadTable(),
            Marks = ReadTable(),
        };
    }

    /// <summary>The character by which rules name this one. All apostrophes are one.</summary>
    public static Rune Plain(Rune character) =>
        Characters.IsApostrophe(character) ? new Rune('\'') : Rune.ToLowerInvariant(character);

    public void Write(BinaryOutput output)
    {
        output.Value(EvensOutVariants);
        foreach (ImmutableDictionary<int, string> table in (ImmutableDictionary<int, string>[])[Replacements, Marks])
        {
            int[] characters = [.. table.Keys.Order()];
            output.Array<int>(characters);
            output.Texts(Array.ConvertAll(characters, character => table[character]));
        }
    }

    /// <summary>Earlier replacements take the new one in, so that a key is its own key.</summary>
    public SpellingRules Replacing(Rune character, string replacement)
    {
        string Updated(string earlier) => earlier.Replace(character.ToString(), replacement, StringComparison.Ordinal);
        var updated = Replacements.ToImmutableDictionary(rule => rule.Key, rule => Updated(rule.Value));
        return this with { Replacements = updated.SetItem(character.Value, replacement) };
    }

    public SpellingRules LeavingOut(Rune mark, string exceptOn) =>
        this with
        {
            Marks = Marks.SetItem(mark.Value, exceptOn),
        };

    /// <summary>Numbers and punctuation are their own keys.</summary>
    public string KeyOf(string word)
    {
        if (IsEmpty || WordKinds.Of(word) != WordKind.Word)
            return word;
        string key = EvensOutVariants && !Ascii.IsValid(word) ? WithOrdinaryForms(word) : word;
        key = WithoutMarks(Replaced(key));
        if (key == word)
            return word;
        return WordKinds.Of(key) == WordKind.Word ? Normalization.Compose(key) : word;
    }

    /// <summary>Each rule in a few words, as in "without the mark ◌́" and "with 'ǝ' as 'ə'".</summary>
    public IEnumerable<string> Describe()
    {
        static string Shown(int character) =>
            character == '\'' ? "the apostrophe" : InputException.Quote(new Rune(character).ToString());
        string ShownMark(int mark) =>
            $"◌{new Rune(mark)} (U+{mark:X4}{(Marks[mark] == "" ? "" : ", on some letters")})";
        if (!Marks.IsEmpty)
        {
            IEnumerable<string> marks = Marks.Keys.Order().Select(ShownMark);
            yield return $"without the {(Marks.Count == 1 ? "mark" : "marks")} {string.Join(", ", marks)}";
        }

        int[] dropped = [.. Replacements.Keys.Where(character => Replacements[character] == "").Order()];
        if (dropped.Length > 0)
            yield return $"without {string.Join(", ", dropped.Select(Shown))}";
        foreach (int character in Replacements.Keys.Except(dropped).Order())
        {
            string replacement = InputException.Quote(Replacements[character]);
            yield return $"with {Shown(character)} (U+{character:X4}) as {replacement}";
        }

        if (EvensOutVariants)
            yield return "without ligatures, positional forms and invisible characters";
    }

    private static string WithOrdinaryForms(string word)
    {
        var ordinary = new StringBuilder(word.Length);
        foreach (Rune character in word.EnumerateRunes())
            ordinary.Append(Decomposition.OrdinaryForm(character) ?? character.ToString());
        return Normalization.Compose(ordinary.ToString());
    }

    private string Replaced(string word)
    {
        if (Replacements.IsEmpty && !word.AsSpan().ContainsAny(Apostrophes))
            return word;
        var replaced = new StringBuilder(word.Length);
        foreach (Rune character in word.EnumerateRunes())
        {
            Rune plain = Plain(character);
            if (!Replacements.TryGetValue(plain.Value, out string? replacement))
                replaced.Append((Characters.IsApostrophe(character) ? plain : character).ToString());
            else if (Rune.IsUpper(character) && replacement.Length > 0)
                replaced.Append(Casing.Usual.Capitalise(replacement));
            else
                replaced.Append(replacement);
        }

        return replaced.ToString();
    }

    private string WithoutMarks(string word)
    {
        if (Marks.IsEmpty || Ascii.IsValid(word))
            return word;
        var kept = new StringBuilder(word.Length);
        Rune letter = default;
        bool hasLostMark = false;
        foreach (Rune character in word.EnumerateRunes())
        {
            foreach (Rune part in Decomposition.Of(character).EnumerateRunes())
            {
                letter = Decomposition.IsMark(part) ? letter : Rune.ToLowerInvariant(part);
                bool isLeftOut =
                    Marks.TryGetValue(part.Value, out string? exceptOn)
                    && !exceptOn.Contains(letter.ToString(), StringComparison.Ordinal);
                hasLostMark |= isLeftOut;
                kept.Append(isLeftOut ? "" : part.ToString());
            }
        }

        return hasLostMark ? kept.ToString() : word;
    }
}
