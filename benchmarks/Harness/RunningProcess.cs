using System.Globalization;

namespace Dmlc.Benchmarks.Harness;

/// <summary>What Linux says of a process, by its id.</summary>
internal static class RunningProcess
{
    /// <summary>A line of its status, in mebibytes; 0 once it has gone.</summary>
    public static double Memory(string id, string field)
    {
        string? line = Array.Find(Lines(id, "status"), line => line.StartsWith(field, StringComparison.Ordinal));
        return line is null ? 0 : Number(line[(field.Length + 1)..^2]) / 1024;
    }

    /// <summary>The mebibytes of Dmlc's scratch files that it has mapped.</summary>
    public static double ScratchFiles(string id)
    {
        static long Length(string mapping)
        {
            string[] ends = mapping.Split(' ')[0].Split('-');
            return Convert.ToInt64(ends[1], 16) - Convert.ToInt64(ends[0], 16);
        }

        return Lines(id, "maps").Where(mapping => mapping.Contains(".scratch")).Sum(Length) / (double)(1 << 20);
    }

    /// <summary>Its processor time so far.</summary>
    public static double ProcessorSeconds(string id)
    {
        const double TicksPerSecond = 100;
        string[] stat = StatOf(id);
        return (Number(stat[11]) + Number(stat[12])) / TicksPerSecond;
    }

    public static IEnumerable<string> ChildrenOf(int parent) =>
        Directory
            .EnumerateDirectories("/proc")
            .Select(path => Path.GetFileName(path))
            .Where(id => char.IsAsciiDigit(id[0]) && StatOf(id) is [_, var itsParent, ..] && itsParent == $"{parent}");

    public static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>The fields that follow its name.</summary>
    private static string[] StatOf(string id) =>
        Lines(id, "stat") is [.., var stat] ? stat[(stat.LastIndexOf(')') + 2)..].Split(' ') : [];

    /// <summary>There are none once it has gone.</summary>
    private static string[] Lines(string id, string file)
    {
        try
        {
            return File.ReadAllLines($"/proc/{id}/{file}");
        }
        catch (IOException)
        {
            return [];
        }
    }
}
