using System.Reflection;

namespace Dmlc.Settings;

/// <summary>Options as a user wrote them: by each one's name, its values in order. A switch has none.</summary>
internal sealed class GivenOptions() : Dictionary<string, string[]>(StringComparer.Ordinal);

/// <summary>
/// The one table of options. Its rows are the properties that have an <see cref="OptionAttribute"/>. The command line,
/// the coordinator's form and the wire all carry <see cref="GivenOptions"/>, and this table turns those into records
/// and back.
/// </summary>
internal static class OptionTable
{
    private static readonly Dictionary<string, OptionRow[]> Known = [];

    /// <summary>The options of one record, in the order of its properties.</summary>
    public static OptionRow[] RowsOf(Type record) => RowsOf(record.Name, () => record);

    /// <summary>
    /// The same by the record's name. To look a type up is slow, but the tool has met its records by then.
    /// </summary>
    public static OptionRow[] RowsOf(string record) =>
        RowsOf(record, () =>
            Type.GetType($"Dmlc.{record}") ?? Type.GetType($"Dmlc.Settings.{record}", throwOnError: true)!
        );

    /// <summary>Sets the given options of a record that has just been made, and is not yet shared.</summary>
    /// <exception cref="InputException">A value is not of its option's type.</exception>
    public static T Fill<T>(T record, GivenOptions given)
        where T : class
    {
        foreach (OptionRow row in RowsOf(typeof(T)))
        {
            if (given.TryGetValue(row.Name, out string[]? texts))
                row.Set(record, texts);
        }

        return record;
    }

    /// <summary>
    /// The options of some records that go to a cluster. Defaults go too, since a stored job may be resumed by a
    /// release that has others.
    /// </summary>
    public static GivenOptions Pack(params object[] records)
    {
        var given = new GivenOptions();
        foreach (object record in records)
        {
            object defaults = Activator.CreateInstance(record.GetType())!;
            foreach (OptionRow row in RowsOf(record.GetType()).Where(row => row.Travels))
            {
                if (row.TextsOf(record, defaults) is { } texts)
                    given[row.Name] = texts;
            }
        }

        return given;
    }

    /// <summary>
    /// Refuses what <see cref="Pack"/> would not have written for these records, such as a file's path.
    /// </summary>
    public static GivenOptions CheckPacked(GivenOptions given, params Type[] records)
    {
        OptionRow[] rows = [.. records.SelectMany(RowsOf).Where(row => row.Travels)];
        foreach ((string name, string[] texts) in given)
        {
            OptionRow? row = Array.Find(rows, known => known.Name == name);
            if (row is null || row.IsSwitch != (texts.Length == 0))
                throw new InputException($"The option {InputException.Quote(name)} is not one of this release's.");
        }

        return given;
    }

    private static OptionRow[] RowsOf(string name, Func<Type> record)
    {
        lock (Known)
        {
            if (!Known.TryGetValue(name, out OptionRow[]? rows))
                Known[name] = rows = Find(record());
            return rows;
        }
    }

    private static OptionRow[] Find(Type record)
    {
        List<OptionRow> rows = [];
        const BindingFlags AnyAccess = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
        foreach (PropertyInfo property in record.GetProperties(AnyAccess))
        {
            if (property.GetCustomAttributes(typeof(OptionAttribute), inherit: false) is [OptionAttribute declared])
                rows.Add(new OptionRow(property, declared));
        }

        return [.. rows];
    }
}
