using Akka.Configuration;

namespace Dmlc.Node;

/// <summary>Reads single settings. A value that cannot be used is refused with its name, and what to give.</summary>
internal sealed class SettingReader(Config config)
{
    public TimeSpan Duration(string path) =>
        Read(
            path,
            () => config.GetTimeSpan(path, allowInfinite: false),
            value => value > TimeSpan.Zero,
            "a time above 0, such as 5s"
        );

    public long Size(string path, long least) =>
        Read(
            path,
            () => config.GetByteSize(path) ?? -1,
            value => value >= least,
            $"a size of at least {least} bytes, such as 512MiB"
        );

    public long Count(string path) => Read(path, () => config.GetLong(path), value => value >= 0, "a count");

    /// <summary>Null stands for the word that may be given in place of a count.</summary>
    public long? CountOr(string word, string path) =>
        Read<long?>(
            path,
            () => config.GetString(path) == word ? null : config.GetLong(path),
            value => value is null or >= 0,
            $"a whole number, or {word}"
        );

    public int Positive(string path) =>
        Read(path, () => config.GetInt(path), value => value > 0, "a whole number above 0");

    public bool Switch(string path) => Read(path, () => config.GetBoolean(path), _ => true, "on or off");

    private static T Read<T>(string path, Func<T> read, Func<T, bool> isValid, string expected)
    {
        try
        {
            T value = read();
            if (isValid(value))
                return value;
        }
        catch (Exception error) when (MeansMalformed(error))
        {
            // Reported below, like a value out of range.
        }
        throw new InputException($"The setting {path} cannot be used. Give {expected}.");
    }

    private static bool MeansMalformed(Exception error) =>
        error
            is FormatException
                or OverflowException
                or NotSupportedException
                or ArgumentException
                or ConfigurationException;
}
