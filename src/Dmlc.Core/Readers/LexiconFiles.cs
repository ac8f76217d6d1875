using Dmlc.Formats.Lexicons.Hunspell;
using Dmlc.Formats.WordLists;
using Dmlc.Input;

namespace Dmlc.Readers;

/// <summary>Finds the dictionaries among some files and folders.</summary>
internal static class LexiconFiles
{
    /// <summary>What FieldWorks and WeSay keep beside a LIFT file.</summary>
    private static readonly string[] ProjectFolders = ["WritingSystems", "audio", "pictures", "others"];

    private static readonly string[] SettingsEndings =
    [
        .. ".ldml .idchangelog .WeSayConfig .WeSayUserConfig .ChorusNotes .css .bak .plsx .ulsx".Split(' '),
        .. ".typ .lng .prj .cct".Split(' '),
    ];

    /// <summary>Each input lasts until the next one is asked for.</summary>
    public static IEnumerable<TextInput> OpenAll(IEnumerable<string> paths, ReadOptions options)
    {
        static bool IsReadWithAnother(string path) =>
            HunspellLexicon.IsAffixFileOfList(path) || TableEntries.IsSensesOfEntries(path);
        foreach (string path in paths)
        {
            List<string> passedOver = [];
            bool IsWanted(string name)
            {
                bool isOfProject = name != path && IsSettingOrMedium(name[Math.Min(path.Length, name.Length)..]);
                if (isOfProject)
                    passedOver.Add(Path.GetFileName(name));
                return !isOfProject && !IsReadWithAnother(name);
            }

            IEnumerable<string> files = InputPaths.Expand([path], options.Notice).Where(IsWanted);
            foreach (TextInput input in Archives.OpenAll(files, options, isWanted: IsWanted))
                yield return input;
            if (passedOver.Count > 0)
            {
                options.Notice?.Invoke(
                    $"{path}: passed over the project's settings and media: {InputException.QuoteSome(passedOver, 5)}."
                );
            }
        }
    }

    /// <param name="name">Below the folder or the archive that the user named.</param>
    private static bool IsSettingOrMedium(string name)
    {
        string[] steps = name.Split('/', '\\');
        bool isLexicon = name.EndsWith(".lift", StringComparison.OrdinalIgnoreCase);
        bool isInProjectFolder = steps[..^1].Intersect(ProjectFolders, StringComparer.Ordinal).Any();
        return (isInProjectFolder && !isLexicon)
            || SettingsEndings.Contains(Path.GetExtension(name), StringComparer.OrdinalIgnoreCase);
    }
}
