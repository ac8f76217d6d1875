using System.Formats.Tar;
using Dmlc.Input.Packing;
using Dmlc.Text;

namespace Dmlc.Input;

/// <summary>Opens files one after another, and takes a zip or tar archive for the files in it.</summary>
internal static class Archives
{
    /// <summary>Each input lasts until the next one is asked for.</summary>
    public static IEnumerable<TextInput> OpenAll(
        IEnumerable<string> files,
        string? encoding,
        bool mayBeQuiet = false,
        bool holdsRequests = false
    ) => files.SelectMany(file => Unpack(TextInput.Open(file, encoding, mayBeQuiet, holdsRequests), encoding));

    /// <summary>The input itself, unless it is an archive. It is disposed.</summary>
    public static IEnumerable<TextInput> Unpack(TextInput input, string? encoding, int depth = 0)
    {
        using (input)
        {
            if (!input.IsTar && input.Zip?.Kind != ZipKind.Archive)
            {
                yield return input;
                yield break;
            }

            if (depth == Limits.ArchiveDepth)
            {
                throw new InputException(
                    input.Name,
                    $"archives are nested more than {Limits.ArchiveDepth} deep. Unpack them first."
                );
            }

            bool isEmpty = true;
            foreach ((string name, Stream content, Expansion? expansion) in input.Zip?.Members() ?? TarMembers(input))
            {
                if (IsHidden(name))
                    continue;
                isEmpty = false;
                var member = TextInput.Of(
                    $"{input.Name}/{InputException.Printable(name)}",
                    content,
                    encoding,
                    mayBeQuiet: false,
                    expansion
                );
                foreach (TextInput inner in Unpack(member, encoding, depth + 1))
                    yield return inner;
            }

            if (isEmpty)
                throw new InputException(input.Name, "this archive holds no files. Name the file to read.");
        }
    }

    private static bool IsHidden(string path) => path.Split('/').Any(name => name is "__MACOSX" or ['.', not '.', ..]);

    private static IEnumerable<(string, Stream, Expansion?)> TarMembers(TextInput input)
    {
        Stream archive = input.Remainder();
        using var reader = new TarReader(archive, leaveOpen: true);
        while (NextEntry(input.Name, reader) is { } entry)
        {
            if (entry is { DataStream: { } content, EntryType: TarEntryType.RegularFile or TarEntryType.V7RegularFile })
                yield return (entry.Name, new WholeMember(input.Name, content, entry.Length), input.Expansion);
        }

        // Any compression around it is checked at its end.
        archive.CopyTo(Stream.Null);
    }

    private static TarEntry? NextEntry(string name, TarReader reader)
    {
        try
        {
            return reader.GetNextEntry();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw DamagedTar(name);
        }
    }

    private static InputException DamagedTar(string name) =>
        new(name, "this tar file is damaged or cut short. Copy or pack it again.");

    private sealed class WholeMember(string archive, Stream content, long length) : ForwardStream(Null)
    {
        private long left = length;

        public override int Read(Span<byte> buffer)
        {
            int count = content.Read(buffer);
            left -= count;
            return count == 0 && !buffer.IsEmpty && left > 0 ? throw DamagedTar(archive) : count;
        }
    }
}
