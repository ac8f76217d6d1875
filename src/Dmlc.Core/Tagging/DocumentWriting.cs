using System.Text;
using Dmlc.Documents;
using Dmlc.Formats;
using Dmlc.Input;
using Dmlc.Readers;
using Dmlc.Storage;
using Dmlc.Text;
using Dmlc.Text.Prose;
using Dmlc.Writing;

namespace Dmlc.Tagging;

/// <summary>
/// Writes a linguist's document with guesses in it. A file of another format is first made into such a document, with
/// no guesses. Its words are then tagged as the document has them, and the guesses are put into its text.
/// </summary>
internal sealed class DocumentWriting(TextTagging job, FormatWriter writer, IFileTagging tagging)
{
    private readonly SentenceFormat format = FormatTable.Text(writer.Name);
    private readonly DocumentForm form = writer.Document!;

    /// <exception cref="InputException">The paths hold more than one text.</exception>
    public void WriteOne(IEnumerable<string> paths, Stream output)
    {
        IEnumerable<string>? text = null;
        foreach (TextInput input in Archives.OpenAll(InputPaths.Expand(paths, job.Reading.Notice), job.Reading))
        {
            if (text is not null)
            {
                throw new InputException(
                    input.Name,
                    $"each text becomes a {writer.Name} file of its own. Write them to a folder."
                );
            }

            text = TextOf(input);
        }

        Write(text ?? [form.NewFile([], WritingSystems.Unknown)], output);
    }

    /// <summary>
    /// Each file keeps its name and its place below its folder. One of another format gets a new ending.
    /// </summary>
    public void WriteFolder(IEnumerable<string> paths, string folder)
    {
        HashSet<string> written = new(StringComparer.OrdinalIgnoreCase);
        (string File, string Name, bool IsInFolder)[] files = [.. paths.SelectMany(FilesOf)];
        HashSet<string> inputs = new(files.Select(one => RealPath.Of(one.File)), StringComparer.OrdinalIgnoreCase);
        foreach ((string file, string name, bool isInFolder) in files)
        {
            try
            {
                using TextInput input = TextInput.Open(file, job.Reading.For(file).Encoding, mayBeQuiet: false);
                bool comesBack = input.Expansion is null && FormatOf(input) == format;
                string path = Path.Combine(folder, comesBack ? name : Path.ChangeExtension(name, writer.Extensions[0]));
                IEnumerable<string> text = TextOf(input);

                // Two files may have one name. Only a file that comes back may take the place of an input, its own.
                bool IsFree(string candidate)
                {
                    string real = RealPath.Of(candidate);
                    return (!inputs.Contains(real) || (comesBack && real == RealPath.Of(file))) && written.Add(real);
                }

                (string stem, string ending) = (Path.ChangeExtension(path, extension: null), Path.GetExtension(path));
                for (int copy = 2; !IsFree(path); copy++)
                    path = $"{stem}~{copy}{ending}";
                Directory.CreateDirectory(Path.GetDirectoryName(path)!);
                AtomicFile.Write(path, stream => Write(text, stream));
            }
            catch (InputException error) when (isInFolder && error.Line is null && error.File == file)
            {
                // A project's folder also holds recordings and settings.
                job.Reading.Notice?.Invoke($"warning: passed over {error.Message}");
            }
        }

        if (written.Count == 0)
            throw new InputException("None of these files is a text. Name the texts themselves, to see why.");
    }

    private static void Write(IEnumerable<string> pieces, Stream output)
    {
        using var text = new StreamWriter(output, new UTF8Encoding(false), bufferSize: 1 << 16, leaveOpen: true);
        foreach (string piece in pieces)
            text.Write(piece);
    }

    private IEnumerable<(string File, string Name, bool IsInFolder)> FilesOf(string path) =>
        Directory.Exists(path)
            ? InputPaths
                .Expand([path], job.Reading.Notice)
                .Select(file => (file, Path.GetRelativePath(path, file), true))
            : [(path, Path.GetFileName(path), false)];

    private ReadOptions ReadingOf(TextInput input) => job.Reading.For(input.Name).Knowing(() => job.Model.KnownWords);

    private SentenceFormat FormatOf(TextInput input) =>
        FormatDetection.Choose(input, ReadingOf(input), () => job.Model.KnownWords);

    private IEnumerable<string> TextOf(TextInput input)
    {
        SentenceFormat own = FormatOf(input);
        job.Model.Morphology.Require(job.Model, own.Tokens);
        if (own != format)
        {
            Passage[] passages = [.. TextSentences.Of(input, own, ReadingOf(input), () => job.Model.KnownWords)];
            string name = Path.GetFileNameWithoutExtension(input.Name);
            passages = Array.ConvertAll(passages, one => one.Document == "" ? one with { Document = name } : one);
            if (job.Approvals is { } approvals && !form.FillsGaps)
                passages = WithApprovalsInGaps(passages, approvals, input.Name);
            string made = form.NewFile(passages, job.Model.Morphology.WritingSystems);
            return passages.Length == 0
                ? [made]
                : WithGuesses(form.Open(input.Name, made, new ReadOptions()), input.Name);
        }

        XmlInput.FollowDeclaration(input);
        if (input is { PlainStart: null, Expansion: null, MayBeQuiet: false })
            job.Reading.Notice?.Invoke($"{input.Name}: it comes back in UTF-8.");
        string mark = input.PlainStart > 0 ? "\uFEFF" : "";
        string text = XmlInput.DeclaredAsUtf8(input.ReadToEnd());
        return WithGuesses(form.Open(input.Name, text, ReadingOf(input)), input.Name).Prepend(mark);
    }

    /// <summary>
    /// In a sentence that a person has analysed in part, the words that they approved count as theirs.
    /// </summary>
    private Passage[] WithApprovalsInGaps(Passage[] passages, Approvals approvals, string name)
    {
        Token Filled(Token token, Approval? approval) =>
            approval is null ? token : token with { Approved = job.Model.InProjectsNames(approval.Analysis) };
        var keys = new SentenceKeys(name);
        return Array.ConvertAll(passages, passage =>
        {
            string[] words = [.. passage.Tokens.Select(token => Normalization.Compose(token.Text))];
            Approval?[] approved = approvals.On(keys.Next(passage.Speaker, words), words);
            bool isAnalysed = passage.Tokens.Any(token => !token.Approved.IsEmpty);
            return isAnalysed ? passage with { Tokens = [.. passage.Tokens.Zip(approved, Filled)] } : passage;
        });
    }

    private IEnumerable<string> WithGuesses(OpenDocument document, string name)
    {
        using var records = new MemoryStream();
        using SentenceSource source = TextSentences.AsSource(name, format, document.Passages, job.Reading);
        var file = new TaggedFile(Trace.Start(name, source.Parser, []), format, job.Output, records)
        {
            Approvals = job.Approvals is { } approvals ? new ApprovalFinder(approvals, name, format) : null,
        };
        var advice = new TaggingAdvice(job.Model, outputPath: null, job.Reading.Notice);
        tagging.Tag(source, file, onEnd: () => advice.After(name, file));
        tagging.Finish();

        List<WordGuess[]> guesses = GuessRecords.Read(records.GetBuffer().AsMemory(0, (int)records.Length));
        if (
            !guesses
                .Select(sentence => sentence.Length)
                .SequenceEqual(document.Passages.Select(one => one.Tokens.Count))
        )
        {
            throw new InvalidOperationException($"The guesses for {name} do not match its words.");
        }

        return document.With(guesses, job.Output, job.Reading.Notice);
    }
}
