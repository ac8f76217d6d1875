using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using Dmlc.Documents;
using Dmlc.Input;
using Dmlc.Text;

namespace Dmlc.Readers;

/// <summary>
/// The file of approvals, in JSON Lines. Each line has all that is approved in one sentence, and replaces any earlier
/// line about it. So a change is stored by adding lines, however long the file is.
/// </summary>
internal static class ApprovalFile
{
    private const int Version = 1;

    private static readonly JsonWriterOptions Readable = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>A later file replaces what an earlier one says of a sentence.</summary>
    public static Approvals Load(IEnumerable<string> paths)
    {
        Approvals all = Approvals.None;
        foreach (string path in paths)
        {
            using Stream file = InputPaths.Open(path);
            using var content = new MemoryStream();
            file.CopyTo(content);
            all = all.With(Read(InputPaths.DisplayName(path), content.ToArray()).Sentences);
        }

        return all;
    }

    /// <summary>A last line that is cut short was never reported as saved, and is not among the whole bytes.</summary>
    /// <exception cref="InputException">Another line is damaged.</exception>
    public static (List<ApprovedSentence> Sentences, int WholeBytes) Read(string name, ReadOnlySpan<byte> content)
    {
        List<ApprovedSentence> sentences = [];
        long number = 0;
        foreach (Range range in content.Split((byte)'\n'))
        {
            number++;
            ReadOnlySpan<byte> text = content[range].TrimStart("\uFEFF"u8).Trim(" \t\r"u8);
            if (text.IsEmpty)
                continue;
            if (Parse(text) is { } line)
                sentences.Add(SentenceOf(line, name, number));
            else if (range.End.Value == content.Length && text.StartsWith((byte)'{'))
                return (sentences, range.Start.Value);
            else
                throw Damaged(name, number);
        }

        return (sentences, content.Length);
    }

    public static byte[] LinesOf(IEnumerable<ApprovedSentence> sentences)
    {
        static ApprovedWord WordOf(string word, Approval? approval) =>
            new(word, approval is null ? null : AnalysisJson.Of(approval.Analysis), approval is { IsCorrection: true });
        var lines = new ArrayBufferWriter<byte>();
        foreach ((SentenceKey key, string[] words, Approval?[] ofWords, var translations) in sentences)
        {
            var line = new ApprovalLine(Version, key.Text, [.. words.Zip(ofWords, WordOf)], key.Speaker, key.Repeat)
            {
                Translations =
                    translations.Count == 0 ? null : [.. translations.Select(one => new[] { one.Language, one.Text })],
            };
            using (var json = new Utf8JsonWriter(lines, Readable))
                JsonSerializer.Serialize(json, line, ApprovalJson.Default.ApprovalLine);
            lines.Write("\n"u8);
        }

        return lines.WrittenSpan.ToArray();
    }

    /// <summary>Whether it can be stored, and learned from.</summary>
    public static bool IsSound(AnalysisJson analysis)
    {
        static bool IsCell(string? text) =>
            text is null || (!string.IsNullOrWhiteSpace(text) && !text.Any(char.IsControl));
        static bool IsMorph(MorphJson? morph) => morph is not null && Enum.IsDefined(morph.Kind);
        MorphJson[] morphs = analysis.Morphs ?? [];
        return (analysis.Tag is not null || morphs.Length > 0) && IsCell(analysis.Tag) && morphs.All(IsMorph);
    }

    private static ApprovalLine? Parse(ReadOnlySpan<byte> text)
    {
        try
        {
            return JsonSerializer.Deserialize(text, ApprovalJson.Default.ApprovalLine);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private static ApprovedSentence SentenceOf(ApprovalLine line, string name, long number)
    {
        static bool IsWord(ApprovedWord? word) =>
            word is { Word.Length: > 0 } && (word.Approved is null || IsSound(word.Approved));
        if (line.Version > Version)
            throw new InputException(name, number, "a later release of Dmlc wrote this line. Use that release.");
        string[][] translations = line.Translations ?? [];
        if (!line.Words.All(IsWord) || !translations.All(pair => pair is [not null, not null]))
            throw Damaged(name, number);

        string[] words = Array.ConvertAll(line.Words, word => Normalization.Compose(word.Word));
        string letters = string.Concat(words.Select(SentenceKey.LettersOf));
        return new ApprovedSentence(
            new SentenceKey(line.Text, line.Speaker, letters, line.Repeat),
            words,
            Array.ConvertAll(line.Words, word =>
                word.Approved is { } one ? new Approval(one.ToAnalysis(), word.Corrected) : null
            ),
            Array.ConvertAll(translations, pair => new Translation(pair[0], pair[1]))
        );
    }

    private static InputException Damaged(string name, long number) =>
        new(name, number, "this is no approved sentence as dmlc review writes them. Mend or delete this line.");
}

internal sealed record ApprovalLine(int Version, string Text, ApprovedWord[] Words, string Speaker = "", int Repeat = 0)
{
    /// <summary>Each is a language and a text.</summary>
    public string[][]? Translations { get; init; }
}

internal sealed record ApprovedWord(string Word, AnalysisJson? Approved = null, bool Corrected = false);

[JsonSourceGenerationOptions(
    JsonSerializerDefaults.Web,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
    RespectNullableAnnotations = true,
    RespectRequiredConstructorParameters = true
)]
[JsonSerializable(typeof(ApprovalLine))]
internal sealed partial class ApprovalJson : JsonSerializerContext;
