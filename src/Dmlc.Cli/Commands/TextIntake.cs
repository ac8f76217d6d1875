namespace Dmlc.Cli.Commands;

/// <summary>How a command takes in its raw text.</summary>
/// <param name="OnProgress">Told how many tokens have been read, and what share of the text that is.</param>
/// <param name="IsLeftToWorkers">Whether it stays unread here, so that the workload's corpus is empty.</param>
internal sealed record TextIntake(Action<long, double>? OnProgress = null, bool IsLeftToWorkers = false);
