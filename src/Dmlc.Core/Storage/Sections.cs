namespace Dmlc.Storage;

/// <summary>
/// Writes the content of a file as named sections. Each has its name, its own version, whether a reader that does not
/// know it may pass over it, and its bytes. So a new part of a file is a new section, and not a new format.
/// </summary>
internal sealed class SectionWriter(int capacity)
{
    private readonly BinaryOutput output = new(capacity);

    public ReadOnlySpan<byte> Bytes => output.Bytes;

    public void Add(string name, int version, Action<BinaryOutput> write, bool maySkip = false)
    {
        output.Text(name);
        output.Value(version);
        output.Value(maySkip);
        output.Part(write);
    }
}

/// <summary>Reads what <see cref="SectionWriter"/> wrote, in any order.</summary>
internal sealed class SectionReader
{
    private readonly string file;
    private readonly Dictionary<string, (int Version, bool MaySkip, BinaryInput Content)> unread = [];

    public SectionReader(string file, BinaryInput input)
    {
        this.file = file;
        while (!input.AtEnd)
        {
            string name = input.Text();
            int version = input.Value<int>();
            bool maySkip = input.Value<byte>() != 0;
            bool isFirstOfName = unread.TryAdd(name, (version, maySkip, input.Part()));
            BinaryInput.Require(isFirstOfName);
        }
    }

    public T Required<T>(string name, int newestVersion, Func<BinaryInput, int, T> read)
        where T : class =>
        Optional(name, newestVersion, read) ?? throw new InvalidDataException($"it lacks its section '{name}'");

    /// <summary>
    /// Hands a section to <paramref name="read"/> with its version. It returns null if the file has no such section.
    /// </summary>
    public T? Optional<T>(string name, int newestVersion, Func<BinaryInput, int, T> read)
        where T : class
    {
        if (!unread.Remove(name, out var section))
            return null;
        if (section.Version > newestVersion)
        {
            throw TooNew(
                $"its section '{name}' has version {section.Version}, "
                    + $"which is newer than this release reads ({newestVersion})"
            );
        }

        BinaryInput.Require(section.Version >= 1);
        T value = read(section.Content, section.Version);
        BinaryInput.Require(section.Content.AtEnd);
        return value;
    }

    /// <summary>Refuses a file that cannot be used without a section that this release does not know.</summary>
    public void Finish()
    {
        string? needed = unread.Where(part => !part.Value.MaySkip).Select(part => part.Key).FirstOrDefault();
        if (needed is not null)
            throw TooNew($"it has a section {InputException.Quote(needed)}, which is newer than this release");
    }

    private InputException TooNew(string problem) => new(file, problem + ". Upgrade Dmlc.");
}
