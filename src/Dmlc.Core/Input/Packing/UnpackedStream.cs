namespace Dmlc.Input.Packing;

/// <summary>Unpacks a compressed file, and refuses one that is damaged, cut short or expands beyond reason.</summary>
internal sealed class UnpackedStream(string name, Compression compression, Stream packed, Expansion expansion)
    : ForwardStream(new BufferedStream(packed))
{
    /// <summary>What Zstandard's decoder says of a sound file that it may not take the memory for.</summary>
    private const string WindowTooLarge = "requires too much memory";

    private Stream? decoder;
    private bool hasEnded;

    public override int Read(Span<byte> buffer)
    {
        int count = 0;
        try
        {
            while (count == 0 && !buffer.IsEmpty && (decoder is not null || StartPart()))
            {
                count = decoder.Read(buffer);
                decoder = count > 0 ? decoder : null;
            }
        }
        catch (Exception error) when (error.Message.Contains(WindowTooLarge, StringComparison.Ordinal))
        {
            throw new InputException(
                name,
                "this Zstandard file was packed with a window of over 128 MiB, which is the limit. "
                    + "Unpack it first, with zstd's option for long windows."
            );
        }
        catch (Exception error) when (error is not InputException)
        {
            // The decoders report damage by whatever exception they meet.
            throw new InputException(
                name,
                $"this {compression.Name} file is damaged or cut short. Copy or pack it again."
            );
        }

        expansion.Add(count);
        return count;
    }

    /// <summary>Parallel packers write several parts, and there may be zeros after each.</summary>
    [System.Diagnostics.CodeAnalysis.MemberNotNullWhen(true, nameof(decoder))]
    private bool StartPart()
    {
        int first = 0;
        while (!hasEnded && first == 0)
        {
            first = Inner.ReadByte();
            hasEnded = first < 0;
        }

        decoder = hasEnded ? null : compression.Open(new RewoundStream(new[] { (byte)first }, Inner));
        return decoder is not null;
    }
}
