using Dmlc.Readers.Pieces;
using Dmlc.Settings;
using Dmlc.Storage;
using Google.Protobuf;

namespace Dmlc.Protocol;

/// <summary>Words, files and options on the wire.</summary>
internal static class TextCodec
{
    public static ByteString Encode(WordTable words)
    {
        var output = new BinaryOutput();
        output.Words(words);
        return UnsafeByteOperations.UnsafeWrap(output.Memory);
    }

    /// <summary>The options of some records, as the table of options packs them.</summary>
    public static IEnumerable<NamedOption> EncodeOptions(params object[] records) =>
        OptionTable.Pack(records).Select(option => new NamedOption { Name = option.Key, Values = { option.Value } });

    /// <exception cref="InputException">An option is not one of these records'.</exception>
    public static GivenOptions DecodeOptions(IEnumerable<NamedOption> options, params Type[] records)
    {
        var given = new GivenOptions();
        foreach (NamedOption option in options)
            given[option.Name] = [.. option.Values];
        return OptionTable.CheckPacked(given, records);
    }

    public static ReadOptions ReadingOf(TextPlan plan) =>
        OptionTable.Fill(new ReadOptions(), DecodeOptions(plan.Options, typeof(ReadOptions)));

    /// <summary>Every node cuts a plan in the same way, so its pieces need not be sent.</summary>
    public static List<TextPiece> PiecesOf(TextPlan plan)
    {
        TextFile[] files = [.. plan.Files.Select(file => new TextFile(file.Path, file.Length, file.IsDivisible))];
        return TextPiece.Cut(files, plan.Readers);
    }
}
