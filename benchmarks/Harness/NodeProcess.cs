using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace Dmlc.Benchmarks.Harness;

/// <summary>A node as a real process, which can be killed, frozen and started again.</summary>
internal sealed class NodeProcess : IDisposable
{
    private readonly ProcessStartInfo command;
    private readonly StringBuilder log = new();
    private Process process;

    public NodeProcess(string dmlc, IEnumerable<string> arguments)
    {
        command = new ProcessStartInfo(dmlc, arguments) { RedirectStandardError = true };
        process = Launch();
    }

    public string Id => process.Id.ToString(CultureInfo.InvariantCulture);

    public string Log
    {
        get
        {
            lock (log)
                return log.ToString();
        }
    }

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Restart()
    {
        Dispose();
        process = Launch();
    }

    public void Signal(string name)
    {
        using var kill = Process.Start("/bin/sh", ["-c", $"kill -{name} {Id}"]);
        kill.WaitForExit();
    }

    public async Task<int> ExitAsync()
    {
        await process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(5));
        return process.ExitCode;
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private Process Launch()
    {
        Process started = Process.Start(command)!;
        started.ErrorDataReceived += (_, line) =>
        {
            lock (log)
                log.AppendLine(line.Data);
        };
        started.BeginErrorReadLine();
        return started;
    }
}
