using Dmlc.Storage;
using Dmlc.Text.Pieces;
using Google.Protobuf;

namespace Dmlc.Protocol;

/// <summary>Words, files and the options for reading them on the wire.</summary>
internal static class TextCodec
{
    public static ByteString Encode(WordTable words)
    {
        var output = new BinaryOutput();
        output.Words(words);
        return ByteString.CopyFrom(output.Bytes);
    }

    public static Reading Encode(ReadOptions options)
    {
        var reading = new Reading
        {
            Encoding = options.Encoding ?? "",
            Column = (int)options.Column,
            TextField = options.TextField ?? "",
            IsAnalysed = options.IsAnalysed,
            EndsOnlyAtSent = options.EndsOnlyAtSent,
        };
        if (options.TextFormat is { } format)
            reading.TextFormat = (int)format;
        return reading;
    }

    public static ReadOptions Decode(Reading reading) =>
        new()
        {
            TextFormat = reading.HasTextFormat ? (TextFormat)reading.TextFormat : null,
            Encoding = reading.Encoding.Length > 0 ? reading.Encoding : null,
            Column = (TagColumn)reading.Column,
            TextField = reading.TextField.Length > 0 ? reading.TextField : null,
            IsAnalysed = reading.IsAnalysed,
            EndsOnlyAtSent = reading.EndsOnlyAtSent,
        };

    /// <summary>Every node cuts a plan in the same way, so its pieces need not be sent.</summary>
    public static List<TextPiece> PiecesOf(TextPlan plan)
    {
        TextFile[] files = [.. plan.Files.Select(file => new TextFile(file.Path, file.Length, file.IsDivisible))];
        return TextPiece.Cut(files, plan.Readers);
    }
}
