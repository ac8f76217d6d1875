using Dmlc.Input;
using Dmlc.Protocol;
using Dmlc.Readers;
using Dmlc.Readers.Pieces;
using Dmlc.Storage;
using Dmlc.Text;
using Dmlc.Text.Prose;

namespace Dmlc.Node.Files;

/// <summary>The files of a job's text, as this worker can reach them.</summary>
/// <param name="plan">The job's paths, and how to read them.</param>
/// <param name="folders">Where this worker may read.</param>
/// <param name="stamps">Tells whether a file is the one that was listed.</param>
/// <param name="onProgress">Told of each file that is found, and each block that is read.</param>
internal sealed class SharedFiles(TextPlan plan, TextFolders folders, FileStamps stamps, Action onProgress)
{
    /// <summary>Every worker checks this much of the text, so that a larger one takes no longer to list.</summary>
    private const long SampleBytes = 16 << 20;

    private readonly ReadOptions options = TextCodec.ReadingOf(plan);
    private readonly KnownWords knownWords = new(
        plan.HasKnownWords ? new BinaryInput(plan.KnownWords.Memory).Words() : null
    );
    private readonly List<TextPiece> pieces = plan.Files.Count > 0 ? TextCodec.PiecesOf(plan) : [];

    public bool AreListed => pieces.Count > 0;

    public FileList List()
    {
        try
        {
            foreach (string path in plan.Paths)
                folders.Admit(path);
            string[] paths = [.. InputPaths.List(plan.Paths).Select(file => file.Path)];
            return new FileList { Files = { paths.Select(path => Describe(path, paths.Length)) } };
        }
        catch (Exception error) when (error is InputException or IOException or UnauthorizedAccessException)
        {
            return new FileList { Refusal = error.Message };
        }
    }

    /// <summary>Reads pieces that have no checksum yet, so their files must be the listed ones throughout.</summary>
    /// <exception cref="IOException">They are not.</exception>
    public ReadPieces ReadFirst(IReadOnlyList<int> ids, Scratch scratch, int threads, CancellationToken cancellation)
    {
        ReadPieces read = Read(ids, scratch, threads, cancellation);
        try
        {
            // A change before or during the reading has left another stamp.
            CheckFiles(ids, (file, listed) => StampOf(file, plan.Files.Count) == StampOf(listed));
            return read;
        }
        catch
        {
            read.Dispose();
            throw;
        }
    }

    /// <summary>Reads pieces in turn, up to the first with a fault in its text.</summary>
    /// <exception cref="IOException">This worker does not see the files that were listed.</exception>
    public ReadPieces Read(IReadOnlyList<int> ids, Scratch scratch, int threads, CancellationToken cancellation)
    {
        TextPiece[] wanted = [.. ids.Select(id => pieces[id])];
        CheckFiles(ids, (file, listed) => file.Length == listed.Length);

        long expectedTokens = wanted.Sum(piece => piece.Bytes) / 2;
        using var builder = new CorpusBuilder(scratch, expectedTokens, threads);
        builder.OnBlock = _ => onProgress();
        List<(PieceRead Found, PiecePlace Place, int Worth)> read = [];
        foreach ((int id, TextPiece piece) in ids.Zip(wanted))
        {
            var found = new PieceRead { Piece = id };
            ReadOptions noting = options with { Notice = found.Notices.Add };
            try
            {
                var check = new RawTextCheck(plan.HasKnownWords ? TokenKind.Word : TokenKind.Unit, plan.TaggedFiles);
                var reader = new PieceReader(noting, knownWords, check, builder);
                read.Add((found, reader.Read(piece, cancellation), piece.Worth));
            }
            catch (InputException error)
            {
                found.Fault = error.Message;
                read.Add((found, default, 1));
                break;
            }
        }

        return ReadPieces.Cut(builder.Finish(), read, onProgress);
    }

    private static FileStamp StampOf(ListedFile file) => new(file.Length, file.Checksum, file.Written);

    private FileStamp StampOf(FileInfo file, int files) =>
        stamps.Of(file, plan.ChecksAll ? long.MaxValue : Math.Max(FileStamps.BlockBytes, SampleBytes / files));

    private ListedFile Describe(string path, int files)
    {
        (long length, ulong checksum, long written) = StampOf(Find(path), files);
        if (length == 0 && IsPipe(path))
            throw new InputException(path, "workers cannot share a pipe. Name files, or leave out --workers-read.");
        return new ListedFile
        {
            Path = path,
            Length = length,
            Checksum = checksum,
            Written = written,
            IsDivisible = length > TextPiece.SmallestPiece && PieceReader.IsDivisible(path, options, knownWords),
        };
    }

    private bool IsPipe(string path)
    {
        try
        {
            return AtomicFile.IsDeviceOrPipe(new FileInfo(folders.Admit(path)));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The test opens it for writing too, which an empty file may not allow.
            return false;
        }
    }

    private FileInfo Find(string path)
    {
        var file = new FileInfo(folders.Admit(path));
        if (!file.Exists)
            throw new InputException(path, "there is no such file. Give its path as the workers see it.");
        onProgress();
        return file;
    }

    private void CheckFiles(IReadOnlyList<int> ids, Func<FileInfo, ListedFile, bool> isSame)
    {
        HashSet<string> paths = [.. ids.SelectMany(id => pieces[id].Files).Select(file => file.Path)];
        try
        {
            foreach (ListedFile listed in plan.Files.Where(file => paths.Contains(file.Path)))
            {
                if (!isSame(Find(listed.Path), listed))
                    throw new IOException($"{listed.Path} has changed since the job began, or differs on this worker.");
            }
        }
        catch (InputException error)
        {
            // It is this worker's fault, and not the text's.
            throw new IOException(error.Message, error);
        }
    }
}
