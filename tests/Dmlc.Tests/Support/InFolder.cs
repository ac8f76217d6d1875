using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;

namespace Dmlc.Tests.Support;

public sealed record Ran(int Status, string Output, string Errors)
{
    public JsonNode Json => JsonNode.Parse(Succeeded().Output);

    public Ran Succeeded()
    {
        Assert.True(Status == 0, Errors);
        return this;
    }

    /// <summary>Exit status 2, with a message that has all these parts and no stack trace.</summary>
    public void Refused(params string[] parts)
    {
        Assert.True(Status == 2, $"{Status}: {Errors}");
        Assert.All(parts, part => Assert.Contains(part, Errors));
        Assert.DoesNotContain("   at ", Errors);
    }
}

/// <summary>A test with a folder of its own, in which it can run the tool.</summary>
public abstract class InFolder : IDisposable
{
    private static readonly ConcurrentDictionary<string, Lazy<byte[]>> SharedModels = [];

    public static string Executable { get; } =
        Environment.GetEnvironmentVariable("DMLC_EXECUTABLE") ?? Path.Combine(AppContext.BaseDirectory, "dmlc");

    public static string Repository { get; } = FindRepository(AppContext.BaseDirectory);

    public static string[] Sample => [InRepository("samples/raw.txt"), "--dict", InRepository("samples/dict.tsv")];

    protected string Folder { get; } = Directory.CreateTempSubdirectory("dmlc-test-").FullName;

    public static string InRepository(string path) => Path.Combine(Repository, path);

    public static string Fixture(string name) => InRepository("tests/Dmlc.Tests/Fixtures/" + name);

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string PathOf(string name) => Path.Combine(Folder, name);

    protected string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    protected string Write(string name, byte[] bytes)
    {
        File.WriteAllBytes(PathOf(name), bytes);
        return PathOf(name);
    }

    protected byte[] Bytes(string name) => File.ReadAllBytes(PathOf(name));

    protected Process Start(string program, params string[] arguments) =>
        Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = Folder,
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardInputEncoding = new UTF8Encoding(false),
                StandardOutputEncoding = Encoding.UTF8,
                StandardErrorEncoding = Encoding.UTF8,
            }
        );

    protected Ran Run(string input, string program, params string[] arguments)
    {
        using Process process = Start(program, arguments);
        (Task<string> output, Task<string> errors) = (
            process.StandardOutput.ReadToEndAsync(),
            process.StandardError.ReadToEndAsync()
        );
        try
        {
            process.StandardInput.Write(input);
            process.StandardInput.Close();
        }
        catch (IOException)
        {
            // It ended without reading.
        }
        if (!process.WaitForExit(TimeSpan.FromMinutes(3)))
            process.Kill(entireProcessTree: true);
        process.WaitForExit();
        return new Ran(process.ExitCode, output.Result, errors.Result);
    }

    protected Ran Dmlc(params string[] arguments) => Run("", Executable, arguments);

    protected Ran Shell(string script) =>
        Run(
            "",
            "/bin/bash",
            "-e",
            "-o",
            "pipefail",
            "-c",
            $"PATH='{Path.GetDirectoryName(Executable)}':$PATH\n{script}"
        );

    /// <summary>Trains on the sample into the file "model".</summary>
    protected string SampleModel(params string[] flags)
    {
        if (flags.Length == 0)
            return SharedModel("sample", Sample);
        Dmlc(["train", .. Sample, "--model", "model", .. flags]).Succeeded();
        return PathOf("model");
    }

    /// <summary>Puts a model into the file "model". Only the first test that asks for it by a name trains it.</summary>
    protected string SharedModel(string name, params string[] input)
    {
        byte[] Train()
        {
            Dmlc(["train", .. input, "--model", "model"]).Succeeded();
            return Bytes("model");
        }

        return Write("model", SharedModels.GetOrAdd(name, new Lazy<byte[]>(Train)).Value);
    }

    /// <summary>The document as Chromium has it after its scripts have run.</summary>
    protected string InChromium(string url, params string[] flags) =>
        Run(
                "",
                Outside.Chromium,
                [
                    "--headless",
                    .. Outside.ChromiumFlags,
                    $"--user-data-dir={PathOf(Path.GetRandomFileName())}",
                    "--virtual-time-budget=500",
                    .. flags,
                    "--dump-dom",
                    url,
                ]
            )
            .Succeeded()
            .Output;

    private static string FindRepository(string folder) =>
        File.Exists(Path.Combine(folder, "Dmlc.sln")) ? folder : FindRepository(Path.GetDirectoryName(folder));
}
