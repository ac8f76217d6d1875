using System.Text;
using Dmlc.Storage;

namespace Dmlc.Lexical.Inflection;

/// <summary>
/// Each character's cost in nats, −ln of its share of the vocabulary's characters. Stems are measured by cost and not
/// by length, since one Hangul syllable or Han character says as much as two or three Latin letters.
/// </summary>
internal sealed class LetterCosts
{
    /// <summary>No character costs more, however rare it is.</summary>
    private const float Dearest = 8;

    private readonly int[] characters;
    private readonly float[] costs;

    /// <summary>By Unicode value, as far as the alphabets go. Other characters are searched for.</summary>
    private readonly float[] ofAlphabets = new float[0x1000];

    private LetterCosts(int[] characters, float[] costs)
    {
        (this.characters, this.costs) = (characters, costs);
        for (int character = 0; character < ofAlphabets.Length; character++)
            ofAlphabets[character] = SearchFor(character);
    }

    public static LetterCosts Of(IEnumerable<string> lowerCaseWords)
    {
        var counts = new CountMap();
        long total = 0;
        foreach (string word in lowerCaseWords)
        {
            foreach (Rune character in word.EnumerateRunes())
                counts.Add(character.Value, 1);
            // Ending the word is one more choice at each letter.
            total += word.EnumerateRunes().Count() + 1;
        }
        (long[] keys, long[] uses) = counts.Sorted();
        return new LetterCosts(
            Array.ConvertAll(keys, key => (int)key),
            Array.ConvertAll(uses, count => MathF.Min(Dearest, (float)Math.Log(total / (double)count)))
        );
    }

    public static LetterCosts Read(BinaryInput input)
    {
        (int[] characters, float[] costs) = (input.Array<int>(), input.Weights());
        BinaryInput.Require(characters.Length == costs.Length && Array.TrueForAll(costs, cost => cost <= Dearest));
        return new LetterCosts(characters, costs);
    }

    public void Write(BinaryOutput output)
    {
        output.Array<int>(characters);
        output.Array<float>(costs);
    }

    /// <summary>For each number of a word's first characters, from none to all, their total cost.</summary>
    public double[] RunningTotals(string lowerCaseWord)
    {
        double[] totals = new double[lowerCaseWord.Length + 1];
        int count = 0;
        foreach (Rune character in lowerCaseWord.EnumerateRunes())
        {
            int value = character.Value;
            float cost = value < ofAlphabets.Length ? ofAlphabets[value] : SearchFor(value);
            totals[count + 1] = totals[count] + cost;
            count++;
        }

        return count == lowerCaseWord.Length ? totals : totals[..(count + 1)];
    }

    private float SearchFor(int character) =>
        Array.BinarySearch(characters, character) is >= 0 and var index ? costs[index] : Dearest;
}
