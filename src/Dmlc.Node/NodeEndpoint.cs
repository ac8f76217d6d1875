using System.Net;
using System.Net.Sockets;

namespace Dmlc.Node;

/// <summary>Where a node listens.</summary>
/// <param name="Host">The name or address by which the others reach it.</param>
/// <param name="Port">0 picks a free one.</param>
/// <param name="Bind">The address to listen on, where that is not <paramref name="Host"/>'s.</param>
internal sealed record NodeEndpoint(string Host = "127.0.0.1", int Port = 0, string? Bind = null)
{
    /// <summary>Akka drops a message whose address is spelled otherwise than its receiver's.</summary>
    public static string Canonical(string host) =>
        host.ToLowerInvariant() switch
        {
            "localhost" => "127.0.0.1",
            var name when name.Contains(':') => $"[{name.Trim('[', ']')}]",
            var name => name,
        };

    public IPAddress ListenAddress()
    {
        string name = Canonical(Bind ?? Host).Trim('[', ']');
        try
        {
            return IPAddress.TryParse(name, out IPAddress? address)
                ? address
                : Dns.GetHostAddresses(name).OrderBy(found => found.AddressFamily).First();
        }
        catch (Exception error) when (error is SocketException or ArgumentException or InvalidOperationException)
        {
            throw new InputException(
                $"The host {InputException.Quote(name)} has no address. Give --host a name or address of this machine."
            );
        }
    }
}
