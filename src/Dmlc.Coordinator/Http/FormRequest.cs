using Dmlc.Jobs;
using Dmlc.Settings;

namespace Dmlc.Coordinator.Http;

/// <summary>A field of a form that submits a job.</summary>
/// <param name="Name">As the client sent it.</param>
/// <param name="Value">Its text, or for a file the path where the coordinator has put that.</param>
/// <param name="FileName">What the client calls the file; null if it is none.</param>
internal sealed record FormField(string Name, string Value, string? FileName);

/// <summary>
/// Reads the fields of a form as the options of <c>train</c>, and so gives the same model. An option that names a file
/// must come with the file, so that no client can have the coordinator read one of its own.
/// </summary>
internal static class FormRequest
{
    public const string TextField = "text";

    private static OptionRow[] Rows =>
        [.. TrainingRequest.Records.SelectMany(OptionTable.RowsOf).Where(row => row.IsFile || row.Travels)];

    /// <param name="fields">In the order in which they came.</param>
    /// <param name="scratchFolder">Takes what does not fit in memory.</param>
    /// <param name="notice">Gets what was detected in the files.</param>
    /// <exception cref="InputException">A field cannot be used.</exception>
    public static TrainingRequest Of(IReadOnlyList<FormField> fields, string scratchFolder, Action<string> notice)
    {
        string[] texts = [.. fields.Where(field => field.Name == TextField).Select(PathOf)];
        var given = new GivenOptions();
        IEnumerable<FormField> options = fields.Where(field => field.Name != TextField);
        foreach (IGrouping<string, FormField> named in options.GroupBy(field => field.Name))
            given[named.Key] = ValuesOf([.. named]);
        if (texts.Length == 0 && !given.ContainsKey(Setting.Tagged.Row.Name))
            throw new InputException($"The form has no file '{TextField}'. Add one, as with -F {TextField}=@raw.txt.");

        var request = TrainingRequest.Of(texts, given, notice);
        return request with { Options = request.Options with { ScratchFolder = Path.GetFullPath(scratchFolder) } };
    }

    private static string[] ValuesOf(FormField[] fields)
    {
        string name = fields[0].Name;
        OptionRow row = Array.Find(Rows, known => known.Name == name) ?? throw Unusable(name);
        if (fields.Length > 1 && !row.IsRepeatable)
            throw new InputException($"The form has the field {InputException.Quote(name)} twice. Send it once.");
        if (row.IsFile)
            return Array.ConvertAll(fields, PathOf);
        // The command line would take such a value for a flag, and refuse it too.
        bool IsValue(string text) => row.IsSwitch ? text is "" or "true" : text is not ("" or ['-', '-', ..]);
        bool IsUsable(FormField field) => field.FileName is null && IsValue(field.Value);
        if (!Array.TrueForAll(fields, IsUsable))
            throw Unusable(name);
        return row.IsSwitch ? [] : Array.ConvertAll(fields, field => field.Value);
    }

    private static string PathOf(FormField field) =>
        field.FileName is null
            ? throw new InputException(
                $"The field {InputException.Quote(field.Name)} must be a file, as with -F {field.Name}=@FILE."
            )
            : field.Value;

    private static InputException Unusable(string name)
    {
        static string Names(bool ofFiles) =>
            string.Join(", ", Rows.Where(row => row.IsFile == ofFiles).Select(row => row.Name));
        return new InputException(
            $"The field {InputException.Quote(name)} is not known, or has no usable value. "
                + $"The files are {TextField}, {Names(ofFiles: true)}, and the options are {Names(ofFiles: false)}."
        );
    }
}
