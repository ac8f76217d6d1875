using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Dmlc.Benchmarks.Faults;

/// <summary>
/// Stands between the nodes, so that links can be cut or slowed with no privilege. Each node advertises a loopback
/// address of its own, where this listens and forwards. The caller is known by the address in its handshake.
/// </summary>
internal sealed class Switchboard : IDisposable
{
    public const int Coordinator = 0;

    private const int Unknown = -1;

    private readonly CancellationTokenSource closing = new();
    private readonly ConcurrentDictionary<int, TcpListener> listeners = new();
    private readonly ConcurrentDictionary<int, int> cuts = new();
    private readonly ConcurrentDictionary<int, int> bytesPerSecond = new();
    private readonly ConcurrentDictionary<int, int> cutsFromPeers = new();
    private readonly ConcurrentDictionary<int, int> bytesPerSecondToPeers = new();
    private Tripwire? tripwire;
    private long slowedBytes;

    public long SlowedBytes => Interlocked.Read(ref slowedBytes);

    /// <summary>Returns the host for a node to advertise.</summary>
    public string Route(int node, int port)
    {
        TcpListener listener = listeners[node] = new TcpListener(IPAddress.Parse(HostOf(node)), port);
        listener.Start();
        _ = AcceptAsync(listener, node, port);
        return HostOf(node);
    }

    /// <summary>Holds back a node's bytes, as a network that drops them does, until each cut is mended.</summary>
    public void Cut(int node) => cuts.AddOrUpdate(node, 1, (_, count) => count + 1);

    public void Mend(int node) => cuts.AddOrUpdate(node, 0, (_, count) => count - 1);

    /// <summary>Sets the rate of each of a node's connections, in each direction.</summary>
    public void Slow(int node, int rate) => bytesPerSecond[node] = rate;

    /// <summary>
    /// The same three for a worker's links to other workers. Its link to the coordinator stays as it is.
    /// </summary>
    public void CutFromPeers(int node) => cutsFromPeers.AddOrUpdate(node, 1, (_, count) => count + 1);

    public void MendToPeers(int node) => cutsFromPeers.AddOrUpdate(node, 0, (_, count) => count - 1);

    public void SlowToPeers(int node, int rate) => bytesPerSecondToPeers[node] = rate;

    /// <summary>Cuts the coordinator off just after the next message of a type has passed.</summary>
    public Task CutCoordinatorAfterAsync(string messageType)
    {
        var wire = new Tripwire(Encoding.ASCII.GetBytes(messageType));
        tripwire = wire;
        return wire.Tripped.Task;
    }

    public void Dispose()
    {
        closing.Cancel();
        foreach (TcpListener listener in listeners.Values)
            listener.Dispose();
    }

    public static string HostOf(int node) => $"127.0.9.{10 + node}";

    private async Task AcceptAsync(TcpListener listener, int node, int port)
    {
        while (!closing.IsCancellationRequested)
            _ = ConnectAsync(await listener.AcceptTcpClientAsync(closing.Token), node, port);
    }

    private async Task ConnectAsync(TcpClient caller, int node, int port)
    {
        using TcpClient from = caller,
            to = new() { NoDelay = true };
        from.NoDelay = true;
        byte[] handshake = new byte[4096];
        int length = await from.GetStream().ReadAtLeastAsync(handshake, 24, cancellationToken: closing.Token);
        int source = listeners.Keys.FirstOrDefault(
            other => handshake.AsSpan(0, length).IndexOf(Encoding.ASCII.GetBytes(HostOf(other))) >= 0,
            Unknown
        );
        await to.ConnectAsync(IPAddress.Loopback, port, closing.Token);
        int[] ends = [source, node];
        await ForwardAsync(handshake.AsMemory(0, length), to, ends);
        await Task.WhenAny(PumpAsync(from, to, ends), PumpAsync(to, from, ends));
    }

    private async Task PumpAsync(TcpClient from, TcpClient to, int[] ends)
    {
        byte[] buffer = new byte[1 << 14];
        for (int length = 1; length > 0;)
        {
            length = await from.GetStream().ReadAsync(buffer, closing.Token);
            await ForwardAsync(buffer.AsMemory(0, length), to, ends);
        }
    }

    private async Task ForwardAsync(ReadOnlyMemory<byte> bytes, TcpClient to, int[] ends)
    {
        int[] peers = ends.Contains(Coordinator) ? [] : ends;
        bool IsCut() =>
            ends.Any(node => cuts.GetValueOrDefault(node) > 0)
            || peers.Any(node => cutsFromPeers.GetValueOrDefault(node) > 0);
        while (IsCut())
            await Task.Delay(50, closing.Token);

        IEnumerable<int> rates = ends.Select(node => bytesPerSecond.GetValueOrDefault(node))
            .Concat(peers.Select(node => bytesPerSecondToPeers.GetValueOrDefault(node)));
        foreach (int rate in rates.Where(rate => rate > 0))
        {
            Interlocked.Add(ref slowedBytes, bytes.Length);
            await Task.Delay(TimeSpan.FromSeconds((double)bytes.Length / rate), closing.Token);
        }

        await to.GetStream().WriteAsync(bytes, closing.Token);
        bool isSought = tripwire is { } sought && bytes.Span.IndexOf(sought.MessageType) >= 0;
        if (isSought && Interlocked.Exchange(ref tripwire, null) is { } wire)
        {
            Cut(Coordinator);
            wire.Tripped.SetResult();
        }
    }

    private sealed record Tripwire(byte[] MessageType)
    {
        public TaskCompletionSource Tripped { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
