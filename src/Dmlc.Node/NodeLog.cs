using System.Globalization;
using Serilog;
using Serilog.Events;
using Serilog.Formatting;

namespace Dmlc.Node;

/// <summary>A node's log on standard error: one line an event, with its node and job.</summary>
internal static class NodeLog
{
    public const string Node = "Node";
    public const string Job = "Job";

    private static int hasRunOutOfMemory;

    public static void Start(string node, bool verbose)
    {
        Log.Logger = new LoggerConfiguration()
            .MinimumLevel.Is(verbose ? LogEventLevel.Debug : LogEventLevel.Information)
            .Enrich.WithProperty(Node, node)
            .WriteTo.Console(new OneLine(verbose), standardErrorFromLevel: LogEventLevel.Verbose)
            .CreateLogger();
        AppDomain.CurrentDomain.FirstChanceException += (_, thrown) => ReportLackOfMemory(thrown.Exception);
    }

    /// <summary>The network's threads swallow this error, and the node would seem only to have lost its link.</summary>
    private static void ReportLackOfMemory(Exception error)
    {
        if (error is not OutOfMemoryException || Interlocked.Exchange(ref hasRunOutOfMemory, 1) == 1)
            return;
        try
        {
            Log.Error("This node has run out of memory. Allow the process more");
        }
        catch (OutOfMemoryException)
        {
            // There was no room even for the message, so the next error tries again.
            hasRunOutOfMemory = 0;
        }
    }

    /// <summary>A name that a user chose cannot start a line of its own.</summary>
    private sealed class OneLine(bool withStackTraces) : ITextFormatter
    {
        public void Format(LogEvent logEvent, TextWriter output)
        {
            string Property(string name) =>
                logEvent.Properties.TryGetValue(name, out LogEventPropertyValue? value)
                    ? value.ToString().Trim('"')
                    : "-";
            string message =
                logEvent.RenderMessage(CultureInfo.InvariantCulture)
                + (logEvent.Exception is { } error ? $" ({error.Message})" : "");
            output.WriteLine(
                InputException.Printable(
                    $"{logEvent.Timestamp.UtcDateTime:yyyy-MM-ddTHH:mm:ss.fffZ} "
                        + $"{logEvent.Level.ToString()[..4].ToUpperInvariant()} node={Property(Node)} "
                        + $"job={Property(Job)} {message}"
                )
            );
            if (withStackTraces && logEvent.Exception is not null)
                output.WriteLine(logEvent.Exception.StackTrace);
        }
    }
}
