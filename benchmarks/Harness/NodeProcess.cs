using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace Dmlc.Benchmarks.Harness;

/// <summary>A node as a real process, which several threads can kill, freeze and start again.</summary>
internal sealed class NodeProcess : IDisposable
{
    private readonly Lock gate = new();
    private readonly ProcessStartInfo command;
    private readonly StringBuilder log = new();
    private Process process;

    public NodeProcess(string dmlc, IEnumerable<string> arguments)
    {
        command = new ProcessStartInfo(dmlc, arguments) { RedirectStandardError = true };
        process = Launch();
    }

    public string Id => process.Id.ToString(CultureInfo.InvariantCulture);

    public bool HasExited
    {
        get
        {
            lock (gate)
                return process.HasExited;
        }
    }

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
        lock (gate)
        {
            process.Kill();
            process.WaitForExit();
        }
    }

    public void Restart()
    {
        lock (gate)
        {
            Dispose();
            process = Launch();
        }
    }

    /// <summary>As a service manager does.</summary>
    public void RestartIfExited()
    {
        lock (gate)
        {
            if (process.HasExited)
                Restart();
        }
    }

    /// <summary>The flags stay for later starts.</summary>
    public void RestartWith(params string[] flags)
    {
        lock (gate)
        {
            Array.ForEach(flags, command.ArgumentList.Add);
            Restart();
        }
    }

    /// <summary>From now on it starts on one core, and so takes that for the whole machine.</summary>
    public void RestartOnCore(int core)
    {
        lock (gate)
        {
            string[] pinned = ["-c", core.ToString(CultureInfo.InvariantCulture), command.FileName];
            foreach ((int place, string argument) in pinned.Index())
                command.ArgumentList.Insert(place, argument);
            command.FileName = "taskset";
            Restart();
        }
    }

    /// <summary>Limits the managed heap from now on, as the runtime does under a container's memory limit.</summary>
    public void RestartWithHeap(int mebibytes)
    {
        lock (gate)
        {
            command.Environment["DOTNET_GCHeapHardLimit"] = $"0x{(long)mebibytes << 20:X}";
            Restart();
        }
    }

    public void Signal(string name)
    {
        lock (gate)
        {
            if (process.HasExited)
                return;
            using var kill = Process.Start("/bin/sh", ["-c", $"kill -{name} {Id}"]);
            kill.WaitForExit();
        }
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
