using System.Globalization;
using System.Text;
using Dmlc.Text;

namespace Dmlc.Input.Tables;

/// <summary>Finds a table's columns by their names.</summary>
internal static class ColumnNames
{
    /// <summary>A name without its case, spaces and marks.</summary>
    public static string Simplify(string name)
    {
        // A loop, since LINQ over characters would be compiled at every start.
        var kept = new StringBuilder();
        foreach (char character in name)
        {
            if (char.IsLetterOrDigit(character))
                kept.Append(character);
        }

        return kept.ToString().ToLowerInvariant();
    }

    /// <summary>The column that has the earliest of some simplified names, or -1.</summary>
    public static int FirstOf(string[] header, string[] names)
    {
        string[] simplified = Array.ConvertAll(header, Simplify);
        foreach (string name in names)
        {
            if (Array.IndexOf(simplified, name) is >= 0 and var column)
                return column;
        }

        return -1;
    }

    /// <summary>The column that a user chose by its name or by its number from 1, or -1.</summary>
    public static int Chosen(string[] header, string choice)
    {
        if (Array.IndexOf(header, choice) is >= 0 and var exact)
            return exact;
        return IsNumber(choice, out int number)
            ? number - 1
            : FirstOf(header, [Simplify(Normalization.Compose(choice))]);
    }

    public static bool IsNumber(string choice, out int number) =>
        int.TryParse(choice, NumberStyles.None, CultureInfo.InvariantCulture, out number);

    /// <summary>The columns for a message, as in "1 'Lexeme', 2 'Gloss'".</summary>
    public static string List(string[] header)
    {
        const int MostShown = 30;
        return string.Join(
            ", ",
            header.Take(MostShown).Select((name, column) => $"{column + 1} {InputException.Quote(name)}")
        );
    }
}
