using System.IO.Compression;
using System.IO.Hashing;
using Dmlc.Text;

namespace Dmlc.Input.Packing;

/// <summary>What a zip file turns out to be.</summary>
internal enum ZipKind
{
    Archive,
    Workbook,
    WordDocument,
}

/// <summary>A zip file, which is read from its end and so must be able to seek.</summary>
internal sealed class ZipPackage : IDisposable
{
    /// <summary>A backup is a zip file, and the project in it is XML. Both get this answer.</summary>
    public const string FieldWorksProject =
        "this is a whole FieldWorks project. Export its lexicon as LIFT, and its texts as FLExText.";

    private readonly string name;
    private readonly Stream content;
    private readonly ZipArchive zip;
    private readonly Expansion expansion;

    /// <param name="name">What messages call it.</param>
    /// <param name="source">The file from its start.</param>
    /// <param name="outer">That of the file that it is packed in, if any.</param>
    public ZipPackage(string name, Stream source, Expansion? outer)
    {
        this.name = name;
        content = source.CanSeek ? source : InMemory(source);
        expansion = outer ?? new Expansion(name, () => content.Length);
        zip = Guarded(() => new ZipArchive(content, ZipArchiveMode.Read, leaveOpen: true));
        Kind = KindOf(Guarded(() => zip.Entries.Select(entry => entry.FullName).ToArray()));
    }

    public ZipKind Kind { get; }

    /// <summary>An archive's files, in an order that is the same everywhere.</summary>
    public IEnumerable<(string Name, Stream Content, Expansion? Expansion)> Members(Action<string>? onLink = null)
    {
        IEnumerable<ZipArchiveEntry> files = zip.Entries.Where(entry => entry.Name.Length > 0);
        foreach (ZipArchiveEntry entry in files.OrderBy(entry => entry.FullName, StringComparer.Ordinal))
        {
            // The upper half of the attributes is the file's mode in Unix. A link holds only its target's name.
            const int KindBits = 0xF000;
            const int Link = 0xA000;
            if (((entry.ExternalAttributes >> 16) & KindBits) == Link)
                onLink?.Invoke(entry.FullName);
            else
                yield return (entry.FullName, Open(entry), expansion);
        }
    }

    /// <summary>A workbook or a document for its own library to read, once it is known to be sound.</summary>
    public Stream CheckedContent()
    {
        // No part is read beyond its declared length, so those can be trusted.
        double expanded = zip.Entries.Sum(part => (double)part.Length);
        if (expanded > Limits.DocumentBytes || Limits.ExpandsTooFar(content.Length, (long)expanded))
            throw TooLarge();
        foreach (ZipArchiveEntry part in zip.Entries)
        {
            using Stream stream = Open(part);
            stream.CopyTo(Stream.Null);
        }

        content.Position = 0;
        return content;
    }

    public void Dispose() => zip.Dispose();

    private ZipKind KindOf(string[] parts)
    {
        bool HasFolder(string folder) =>
            parts.Contains("_rels/.rels")
            && Array.Exists(parts, part => part.StartsWith(folder, StringComparison.Ordinal));

        if (HasFolder("xl/"))
            return ZipKind.Workbook;
        if (HasFolder("word/"))
            return ZipKind.WordDocument;
        if (HasFolder("ppt/"))
        {
            throw new InputException(
                name,
                "this is a PowerPoint file, which Dmlc does not read. Save its outline as text."
            );
        }

        if (parts.Contains("META-INF/container.xml"))
            throw new InputException(name, "this is an EPUB book. Unpack it as a zip file, and give its .xhtml pages.");
        if (parts.Contains("META-INF/manifest.xml"))
        {
            throw new InputException(
                name,
                "this is an OpenDocument file, which Dmlc does not read. Save it as .docx, .xlsx or text."
            );
        }

        if (Array.Exists(parts, part => part.EndsWith(".fwdata", StringComparison.Ordinal)))
            throw new InputException(name, FieldWorksProject);
        return ZipKind.Archive;
    }

    private Stream Open(ZipArchiveEntry entry) =>
        entry.IsEncrypted
            ? throw new InputException(name, "this zip file needs a password. Unpack it first.")
            : Guarded<Stream>(() => new CheckedPart(this, entry));

    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (IsDamage(error))
        {
            throw Damaged();
        }
    }

    private static bool IsDamage(Exception error) =>
        error is InvalidDataException or IOException or ArgumentException or NotSupportedException;

    private InputException Damaged() =>
        new(name, "this zip file, workbook or document is damaged or cut short. Copy or save it again.");

    private InputException TooLarge() =>
        new(
            name,
            $"it unpacks to more than {Limits.DocumentBytes >> 20} MiB or {Limits.Expansion} times its size. "
                + "Save it as CSV or text, or unpack it first."
        );

    private MemoryStream InMemory(Stream source)
    {
        var file = new MemoryStream();
        byte[] chunk = new byte[1 << 16];
        for (int count; (count = source.Read(chunk)) > 0;)
        {
            file.Write(chunk, 0, count);
            if (file.Length > Limits.UnseekableZipBytes)
            {
                throw new InputException(
                    name,
                    $"a zip file of over {Limits.UnseekableZipBytes >> 20} MiB must be a file of its own, and "
                        + "not in a pipe or an archive."
                );
            }
        }

        return file;
    }

    /// <summary><see cref="ZipArchive"/> does not compare a part with its checksum.</summary>
    private sealed class CheckedPart(ZipPackage package, ZipArchiveEntry entry) : ForwardStream(entry.Open())
    {
        private readonly Crc32 checksum = new();

        public override int Read(Span<byte> buffer)
        {
            int count;
            try
            {
                count = Inner.Read(buffer);
            }
            catch (Exception error) when (IsDamage(error))
            {
                throw package.Damaged();
            }

            checksum.Append(buffer[..count]);
            package.expansion.Add(count);
            bool hasEnded = count == 0 && !buffer.IsEmpty;
            return hasEnded && checksum.GetCurrentHashAsUInt32() != entry.Crc32 ? throw package.Damaged() : count;
        }
    }
}
