namespace Dmlc.Tests.Support;

/// <summary>What a test may need from outside the repository.</summary>
[Flags]
public enum Needs
{
    Corpora = 1,
    Chromium = 2,
    Apertium = 4,
    Linux = 8,
    Packers = 16,
    Analysers = 32,
    Firefox = 64,
}

public static class Outside
{
    public const string ApertiumPack = "/usr/share/apertium/apertium-spa-cat";

    public static string Shared => Environment.GetEnvironmentVariable("DMLC_SHARED");

    public static string Chromium => OnPath("chromium") ?? OnPath("chromium-browser") ?? OnPath("google-chrome");

    public static string Firefox => OnPath("firefox-esr") ?? OnPath("firefox");

    /// <summary>They keep the browser to loopback.</summary>
    public static string[] ChromiumFlags =>
        [
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
        ];

    public static string Task(string task, string file) => Path.Combine(Shared, "corpora", task, file);

    public static string Format(string path) => Path.Combine(Shared, "formats", path);

    public static string WhyNot(Needs needs) =>
        needs.HasFlag(Needs.Corpora) && !Directory.Exists(Shared)
            ? "Set DMLC_SHARED to a folder that holds corpora/ and formats/."
        : needs.HasFlag(Needs.Chromium) && Chromium is null ? "Chromium is not on the PATH."
        : needs.HasFlag(Needs.Firefox) && Firefox is null ? "Firefox is not on the PATH."
        : needs.HasFlag(Needs.Apertium)
        && (
            ((string[])["apertium-tagger", "lrx-proc", "cg-proc"]).Any(tool => OnPath(tool) is null)
            || !Directory.Exists(ApertiumPack)
        )
            ? "The packages apertium, apertium-spa-cat, apertium-lex-tools and cg3 are not all installed."
        : needs.HasFlag(Needs.Packers) && ((string[])["gzip", "bzip2", "xz", "zstd"]).Any(tool => OnPath(tool) is null)
            ? "gzip, bzip2, xz and zstd are not all on the PATH."
        : needs.HasFlag(Needs.Analysers)
        && ((string[])["vislcg3", "foma", "flookup", "hfst-lookup"]).Any(tool => OnPath(tool) is null)
            ? "The packages cg3, foma and hfst are not all installed."
        : needs.HasFlag(Needs.Linux) && !(OperatingSystem.IsLinux() && File.Exists("/usr/bin/time"))
            ? "This needs Linux, with GNU time."
        : null;

    private static string OnPath(string name) =>
        (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
}

public sealed class FactWithAttribute : FactAttribute
{
    public FactWithAttribute(Needs needs) => (Needs, Skip) = (needs, Outside.WhyNot(needs));

    public Needs Needs { get; }
}

public sealed class TheoryWithAttribute : TheoryAttribute
{
    public TheoryWithAttribute(Needs needs) => (Needs, Skip) = (needs, Outside.WhyNot(needs));

    public Needs Needs { get; }
}
