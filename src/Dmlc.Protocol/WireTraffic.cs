using System.Runtime.CompilerServices;
using Akka.Actor;

namespace Dmlc.Protocol;

/// <summary>The bytes of the messages that one node has sent and received. Akka's own are not among them.</summary>
internal sealed class WireTraffic
{
    /// <summary>
    /// Akka makes its serializers anew whenever an extension adds settings, so none can keep the counts.
    /// </summary>
    private static readonly ConditionalWeakTable<ActorSystem, WireTraffic> BySystem = [];

    private long sentBytes;
    private long receivedBytes;

    public long SentBytes => Interlocked.Read(ref sentBytes);

    public long ReceivedBytes => Interlocked.Read(ref receivedBytes);

    public static WireTraffic Of(ActorSystem system) => BySystem.GetValue(system, _ => new WireTraffic());

    public void CountSent(int bytes) => Interlocked.Add(ref sentBytes, bytes);

    public void CountReceived(int bytes) => Interlocked.Add(ref receivedBytes, bytes);
}
