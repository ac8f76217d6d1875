using System.CommandLine;
using Dmlc.Coordinator.Jobs;
using Dmlc.Training;

namespace Dmlc.Cli.Commands;

/// <summary>
/// Reads the fields of a submitted form as the flags of <c>train</c>, and so gives the same model. A flag that names a
/// file must come with the file, so that no client can have the coordinator read one of its own.
/// </summary>
internal sealed class FormFlags : IFormReader
{
    private const string TextField = "text";

    private static readonly string[] FileFields =
    [
        TextField,
        "dict",
        "answers",
        "tagged",
        "gold",
        "weights",
        "tag-map",
    ];

    private static readonly string[] ValueFields =
    [
        "method",
        "unknown",
        "seed",
        "iterations",
        "tolerance",
        "restarts",
        "alpha",
        "beta",
        "time-limit",
        "punctuation-tag",
        "number-tag",
        "input-format",
        "dict-format",
        "encoding",
        "column",
        "text-field",
        "word-column",
        "tag-column",
    ];

    private static readonly string[] SwitchFields = ["no-added-tags"];

    public Workload Read(
        IReadOnlyList<FormField> fields,
        string scratchFolder,
        Action<string> notice,
        CancellationToken cancellation
    )
    {
        string[] arguments = [.. fields.SelectMany(ArgumentsOf), "--scratch", Path.GetFullPath(scratchFolder)];
        if (!fields.Any(field => field.Name == TextField))
            throw new InputException($"The form has no file '{TextField}'. Add one, as with -F {TextField}=@raw.txt.");

        var command = new TrainCommand();
        ParseResult parsed = command.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors is [var error, ..])
            throw new InputException($"The form cannot be used: {error.Message}");
        return command.Flags.Read(new Call(parsed, verbose: false, cancellation) { Notice = notice }, new TextIntake());
    }

    private static string[] ArgumentsOf(FormField field)
    {
        string name = InputException.Quote(field.Name);
        bool isFile = field.FileName is not null;
        if (FileFields.Contains(field.Name) && !isFile)
            throw new InputException($"The field {name} must be a file, as with -F {field.Name}=@FILE.");
        if (FileFields.Contains(field.Name))
            return field.Name == TextField ? [field.Value] : [$"--{field.Name}", field.Value];

        // A value that looked like a flag would be parsed as one.
        if (ValueFields.Contains(field.Name) && !isFile && field.Value is [_, ..] and not ['-', '-', ..])
            return [$"--{field.Name}", field.Value];
        if (SwitchFields.Contains(field.Name) && field.Value is "" or "true")
            return [$"--{field.Name}"];
        throw new InputException(
            $"The field {name} is not known, or has no usable value. The files are {string.Join(", ", FileFields)}, "
                + $"and the options are {string.Join(", ", [.. ValueFields, .. SwitchFields])}."
        );
    }
}
