using System.Runtime.InteropServices;
using System.Text;

namespace Dmlc.Text.Matching;

/// <summary>
/// The words of a list or of a text in small letters, and how often they use each character and mark.
/// </summary>
internal sealed class SpellingSide
{
    /// <summary>
    /// A character is one side's <i>own</i> if that uses it over so many times as often as the other.
    /// </summary>
    private const int OwnRatio = 10;

    /// <summary>A side's lack of a character is no accident if the other's rate would give it so many.</summary>
    private const int FewestExpected = 10;

    public SpellingSide(IEnumerable<string> words)
    {
        Words = [.. words];
        foreach (string word in Words)
        {
            Rune letter = default;
            foreach (Rune character in word.EnumerateRunes())
            {
                CollectionsMarshal.GetValueRefOrAddDefault(Uses, character.Value, out _)++;
                if (character.IsAscii)
                    letter = character;
                else
                    CountMarks(character, ref letter);
            }
        }
    }

    public HashSet<string> Words { get; }

    /// <summary>By character, as the words are composed.</summary>
    public Dictionary<int, int> Uses { get; } = [];

    /// <summary>By mark, and then by the letter that it stands on.</summary>
    public Dictionary<int, Dictionary<int, int>> MarkUses { get; } = [];

    /// <summary>The characters that are its own, the commonest first.</summary>
    public Rune[] OwnCharacters(SpellingSide other) =>
        [
            .. Uses.Where(use => IsOwn(use.Value, other, other.Uses.GetValueOrDefault(use.Key)))
                .OrderByDescending(use => use.Value)
                .ThenBy(use => use.Key)
                .Select(use => new Rune(use.Key)),
        ];

    /// <summary>
    /// Whether a mark is its own on a letter. If the other side has it on any letter, the lack must be no accident.
    /// </summary>
    public bool OwnsMark(int mark, int letter, SpellingSide other)
    {
        int uses = UsesOf(mark, letter);
        bool isTelling = !other.MarkUses.ContainsKey(mark) || WouldShow(uses, other);
        return isTelling && IsOwn(uses, other, other.UsesOf(mark, letter));
    }

    /// <summary>Whether the other side is long enough to have something that this one uses so often.</summary>
    public bool WouldShow(int uses, SpellingSide other) =>
        (long)uses * other.Words.Count >= (long)FewestExpected * Words.Count;

    public IEnumerable<int> LettersUnder(int mark) => MarkUses.GetValueOrDefault(mark)?.Keys.AsEnumerable() ?? [];

    private int UsesOf(int mark, int letter) => MarkUses.GetValueOrDefault(mark)?.GetValueOrDefault(letter) ?? 0;

    private bool IsOwn(int uses, SpellingSide other, int otherUses) =>
        (long)uses * other.Words.Count > (long)OwnRatio * otherUses * Words.Count;

    private void CountMarks(Rune character, ref Rune letter)
    {
        foreach (Rune part in Decomposition.Of(character).EnumerateRunes())
        {
            if (!Decomposition.IsMark(part))
            {
                letter = part;
                continue;
            }

            MarkUses.TryAdd(part.Value, []);
            CollectionsMarshal.GetValueRefOrAddDefault(MarkUses[part.Value], letter.Value, out _)++;
        }
    }
}
