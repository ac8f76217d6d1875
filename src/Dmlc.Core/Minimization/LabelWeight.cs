using System.Globalization;
using Dmlc.Input;
using Dmlc.Text;

namespace Dmlc.Minimization;

/// <summary>A factor on a label's count in DMLC (2014, section 7).</summary>
internal sealed record LabelWeight(string Left, string Right, double Weight)
{
    public const string Start = "<s>";
    public const string End = "</s>";

    /// <summary>Reads <c>left&lt;TAB&gt;right&lt;TAB&gt;weight</c> lines.</summary>
    public static List<LabelWeight> Read(string path, string? encoding, IReadOnlyCollection<string> tags)
    {
        using var input = TextInput.Open(path, encoding);
        HashSet<string> known = [.. tags];
        List<LabelWeight> weights = [];
        for (var block = new TextBlock(); input.Next(block, BlockParser.WholeLines);)
        {
            input.Check(block);
            for (int position = 0; block.NextLine(ref position, out Extent line);)
            {
                if (Parse(block, line, known) is { } weight)
                    weights.Add(weight);
            }
        }

        if (weights.Count == 0)
            throw new InputException(input.Name, "there are no weights in it. Write left<TAB>right<TAB>weight lines.");
        return weights;
    }

    /// <summary>Every label's weight, indexed like transitions; null if none was given.</summary>
    public static double[]? ToTable(IReadOnlyList<LabelWeight> weights, string[] tags)
    {
        if (weights.Count == 0)
            return null;
        int side = tags.Length + 1;

        // A name that is no tag is the start or the end, and both of those are the boundary.
        int IndexOf(string tag) =>
            Array.BinarySearch(tags, tag, StringComparer.Ordinal) is >= 0 and var index ? index : tags.Length;
        double[] table = new double[side * side];
        Array.Fill(table, 1);
        foreach (LabelWeight label in weights)
            table[(IndexOf(label.Left) * side) + IndexOf(label.Right)] = label.Weight;
        return table;
    }

    /// <summary>Null for a blank line.</summary>
    private static LabelWeight? Parse(TextBlock block, Extent line, HashSet<string> known)
    {
        InputException Error(string problem) => block.Error(line.Start, $"{block.Quote(line)} {problem}");

        string[] cells = Normalization
            .Compose(block.String(line))
            .Split('\t', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        if (cells.Length == 0)
            return null;
        if (cells is not [string left, string right, string number] || !TryParseWeight(number, out double weight))
            throw Error("is not a label and its weight. Write left<TAB>right<TAB>weight, with a weight of 0 or more.");

        bool hasKnownTags = (left == Start || known.Contains(left)) && (right == End || known.Contains(right));
        if (!hasKnownTags)
        {
            throw Error(
                $"names a tag that the dictionary lacks. Use its tags, {Start} on the left or {End} on the right."
            );
        }

        return new LabelWeight(left, right, weight);
    }

    private static bool TryParseWeight(string text, out double weight) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out weight)
        && weight is >= 0 and < 1e100;
}
