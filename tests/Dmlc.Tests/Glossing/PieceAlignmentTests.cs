using Dmlc.Glossing.Words;

namespace Dmlc.Tests.Glossing;

public class PieceAlignmentTests
{
    [Fact]
    public void No_other_cut_of_a_word_takes_fewer_edits() =>
        Seeded.ForSeeds(60, random =>
        {
            string Letters(int least, int most) => new(random.GetItems("abc".AsSpan(), random.Next(least, most + 1)));
            string word = Letters(1, 6);
            string[] forms = [Letters(0, 3), Letters(1, 3), Letters(0, 3)];
            double CostOf(string[] pieces) =>
                pieces.Zip(forms, (piece, form) => Edits(piece, form) + (piece == "" && form != "" ? 0.3 : 0)).Sum();
            IEnumerable<string[]> cuts =
                from second in Enumerable.Range(0, word.Length + 1)
                from first in Enumerable.Range(0, second + 1)
                select new[] { word[..first], word[first..second], word[second..] };

            string[] found = PieceAlignment.Cut(new LetterRow(word), forms);

            Assert.Equal(word, string.Concat(found));
            Assert.Equal(cuts.Min(CostOf), CostOf(found), precision: 9);
        });

    [Fact]
    public void An_accent_stays_with_its_letter() =>
        Assert.Equal(["sɔ\u0303", "ká"], PieceAlignment.Cut(new LetterRow("sɔ\u0303ká"), ["sɔ", "ka"]));

    private static double Edits(string first, string second)
    {
        if (first == "" || second == "")
            return first.Length + second.Length;
        double replaced = Edits(first[1..], second[1..]) + (first[0] == second[0] ? 0 : 1.2);
        return Math.Min(replaced, 1 + Math.Min(Edits(first[1..], second), Edits(first, second[1..])));
    }
}
