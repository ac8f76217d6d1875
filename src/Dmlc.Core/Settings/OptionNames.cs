using System.Text;

namespace Dmlc.Settings;

/// <summary>The names that users see for enum values: <c>MinGreedy</c> is <c>min-greedy</c>.</summary>
internal static class OptionNames
{
    public static string Of(Enum value)
    {
        var name = new StringBuilder();
        foreach (char letter in value.ToString())
        {
            if (char.IsAsciiLetterUpper(letter) && name.Length > 0)
                name.Append('-');
            name.Append(char.IsAsciiLetterUpper(letter) ? (char)(letter | 0x20) : letter);
        }
        return name.ToString();
    }

    public static Enum? Parse(Type type, string name) => Values(type).FirstOrDefault(value => Of(value) == name);

    /// <summary>The value of a name, or of a number that no member has. It is null if there is neither.</summary>
    public static T? ValueOf<T>(string? name)
        where T : struct, Enum => Enum.TryParse(name?.Replace("-", ""), ignoreCase: true, out T value) ? value : null;

    public static string List(Type type) => string.Join(", ", Values(type).Select(Of));

    public static IEnumerable<Enum> Values(Type type) => Enum.GetValues(type).Cast<Enum>();
}
