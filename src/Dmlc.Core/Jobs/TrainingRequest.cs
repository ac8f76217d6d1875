using Dmlc.Input;
using Dmlc.Readers;
using Dmlc.Settings;
using Dmlc.Training;

namespace Dmlc.Jobs;

/// <summary>
/// What a command line or a form asks to have trained: its files, and its options, which are checked.
/// </summary>
internal sealed record TrainingRequest(TrainingFiles Files, TrainingOptions Options)
{
    /// <summary>The records whose options a request has.</summary>
    public static Type[] Records => [typeof(TrainingFiles), typeof(TrainingOptions), typeof(ReadOptions)];

    /// <summary>Every file that is read, so that no output overwrites one.</summary>
    public string?[] Inputs => [.. Files.All, .. Options.Reading.TagMapSources];

    /// <summary>What a status or a report calls the text.</summary>
    public string TextName =>
        Path.GetFileName(
            Path.TrimEndingDirectorySeparator(InputPaths.DisplayName(Files.Texts.Concat(Files.Tagged).First()))
        );

    /// <param name="texts">The raw text. With none, the tagged text is the raw text too.</param>
    /// <param name="given">The options.</param>
    /// <param name="notice">Gets what was detected in the files, and warnings.</param>
    /// <param name="method">The method, unless the options name one.</param>
    /// <exception cref="InputException">An option cannot be used.</exception>
    public static TrainingRequest Of(
        string[] texts,
        GivenOptions given,
        Action<string> notice,
        TrainingMethod method = TrainingMethod.Auto
    )
    {
        TrainingFiles files = OptionTable.Fill(new TrainingFiles(), given);
        files = files with { Texts = texts };
        if (texts.Length == 0 && files.Tagged.Length == 0)
            throw new InputException($"There is no text to learn from. Name some raw text, or add {Setting.Tagged}.");

        ReadOptions reading = ReadingSetup.Prepare(OptionTable.Fill(new ReadOptions(), given), notice);
        TrainingOptions options = OptionTable.Fill(new TrainingOptions { Method = method, Reading = reading }, given);
        options.Validate();
        CheckAgainstMethod(files, options);
        WarnOfIdleOptions(given, options.Method, notice);
        return new TrainingRequest(files, options);
    }

    private static void CheckAgainstMethod(TrainingFiles files, TrainingOptions options)
    {
        Method method = Methods.Of(options.Method);
        if (!method.FitsList && (options.PunctuationTag ?? options.NumberTag) is not null)
        {
            throw new InputException(
                "Only the method auto adds tags for punctuation and numbers. "
                    + $"Leave out {Setting.Method}, or add their entries to the dictionary."
            );
        }

        if (!method.RunsDmlc && files.Weights is not null)
        {
            throw new InputException(
                $"{Setting.Weights} acts on DMLC, which this method does not run. "
                    + $"Use {Setting.Method} dmlc or auto, or leave the weights out."
            );
        }
    }

    private static void WarnOfIdleOptions(GivenOptions given, TrainingMethod method, Action<string> notice)
    {
        bool IsIdle(string property) =>
            property switch
            {
                nameof(TrainingOptions.Alpha) or nameof(TrainingOptions.Beta) => method != TrainingMethod.L0,
                nameof(TrainingOptions.Restarts) or nameof(TrainingOptions.Tolerance) => method == TrainingMethod.Auto,
                nameof(TrainingOptions.TimeLimit) => method != TrainingMethod.Ilp,
                _ => false,
            };
        foreach (OptionRow row in OptionTable.RowsOf(typeof(TrainingOptions)))
        {
            if (!given.ContainsKey(row.Name) || !IsIdle(row.PropertyName))
                continue;
            notice(
                $"warning: {row.Flag} has no effect on the method {OptionNames.Of(method)}. "
                    + $"Choose another {Setting.Method}, or leave it out."
            );
        }
    }
}
