using Dmlc.Dictionaries;
using Dmlc.Input;

namespace Dmlc.Readers;

/// <summary>Reads files of <see cref="Answers"/>.</summary>
internal static class AnswerFiles
{
    /// <summary>
    /// Reads files of answers, of which a later one replaces an earlier one's words. It is null if they have none yet.
    /// </summary>
    public static EntryTable? Load(IEnumerable<string> paths, ReadOptions options)
    {
        EntryTable? all = null;
        foreach (string path in paths)
        {
            using var content = new MemoryStream();
            using (Stream file = InputPaths.Open(path))
                file.CopyTo(content);
            string name = InputPaths.DisplayName(path);
            EntryTable? answers = Read(name, content.ToArray(), options);
            int words = answers?.Words.Count ?? 0;
            options.Notice?.Invoke($"{name}: read answers for {words} {(words == 1 ? "word" : "words")}.");
            all = Answers.Replace(all, answers);
        }
        return all;
    }

    /// <summary>
    /// A few rows show little of their layout, so they are first tried as word, tag and weight.
    /// </summary>
    public static EntryTable? Read(string name, byte[] content, ReadOptions options)
    {
        void PassWarning(string notice)
        {
            if (notice.StartsWith("warning:", StringComparison.Ordinal))
                options.Notice?.Invoke(notice);
        }

        EntryTable? ReadAs(DictionaryFormat? format)
        {
            var builder = new DictionaryBuilder { TakesWordsAsWritten = true };
            using var input = TextInput.Of(name, new MemoryStream(content), options.Encoding, mayBeQuiet: false);
            DictionaryReader.AddEntries(
                input,
                options with
                {
                    DictionaryFormat = format,
                    WordColumn = null,
                    TagColumn = null,
                    Notice = PassWarning,
                },
                builder
            );
            if (builder.Count > 0 && !builder.HasWeight)
            {
                throw new InputException(
                    name,
                    "every answer has the weight 0. Give each word a tag with a weight above 0."
                );
            }

            return builder.Count == 0 ? null : builder.Build();
        }

        try
        {
            return ReadAs(DictionaryFormat.Plain);
        }
        catch (InputException asPlain)
        {
            try
            {
                return ReadAs(format: null);
            }
            catch (InputException)
            {
                throw asPlain;
            }
        }
    }
}
