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
        ReadOptions options,
        bool mayBeQuiet = false,
        Predicate<string>? isWanted = null
    )
    {
        IEnumerable<TextInput> Open(string file, ReadOptions own) =>
            Unpack(TextInput.Open(file, own.Encoding, mayBeQuiet, own.PassesMalformed), own, isWanted);
        return files.SelectMany(file => Open(file, options.For(file)));
    }

    /// <summary>The input itself, unless it is an archive. It is disposed.</summary>
    /// <param name="input">A file or an archive.</param>
    /// <param name="options">How files are read.</param>
    /// <param name="isWanted">Says by their names which members to open; null for all.</param>
    /// <param name="depth">How many archives it lies in.</param>
    public static IEnumerable<TextInput> Unpack(
        TextInput input,
        ReadOptions options,
        Predicate<string>? isWanted = null,
        int depth = 0
    )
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
            void OnLink(string name)
            {
                options.Notice?.Invoke(
                    $"warning: {input.Name}: passed over {InputException.Quote(name)}, which is a link. "
                        + "Unpack the archive to have it read."
                );
            }

            var members = input.Zip?.Members(OnLink) ?? TarMembers(input, OnLink);
            foreach ((string name, Stream content, Expansion? expansion) in members)
            {
                string path = $"{input.Name}/{InputException.Printable(name)}";
                if (IsHidden(name) || isWanted?.Invoke(path) == false)
                    continue;
                isEmpty = false;
                var member = TextInput.Of(path, content, options.Encoding, mayBeQuiet: false, expansion);
                foreach (TextInput inner in Unpack(member, options, isWanted, depth + 1))
                    yield return inner;
            }

            if (isEmpty)
                throw new InputException(input.Name, "this archive holds no files. Name the file to read.");
        }
    }

    private static bool IsHidden(string path) => path.Split('/').Any(FolderWalk.IsHidden);

    private static IEnumerable<(string, Stream, Expansion?)> TarMembers(TextInput input, Action<string> onLink)
    {
        Stream archive = input.Remainder();
        using var reader = new TarReader(archive, leaveOpen: true);
        while (NextEntry(input.Name, reader) is { } entry)
        {
            if (entry is { DataStream: { } content, EntryType: not TarEntryType.GlobalExtendedAttributes })
            {
                yield return (entry.Name, new WholeMember(input.Name, content, entry.Length), input.Expansion);
            }
            else if (entry.EntryType is TarEntryType.HardLink or TarEntryType.SymbolicLink && !IsHidden(entry.Name))
            {
                onLink(entry.Name);
            }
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
