using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Serialization;
using Google.Protobuf;

namespace Dmlc.Protocol;

/// <summary>Protobuf, with a fixed list of messages: a peer cannot name a type to build.</summary>
internal sealed class WireSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public const int Id = 7301;

    private static readonly Dictionary<string, MessageParser> Parsers = new()
    {
        [nameof(GetChunk)] = GetChunk.Parser,
        [nameof(Chunk)] = Chunk.Parser,
        [nameof(Hello)] = Hello.Parser,
        [nameof(Welcome)] = Welcome.Parser,
        [nameof(Release)] = Release.Parser,
        [nameof(Order)] = Order.Parser,
        [nameof(Working)] = Working.Parser,
        [nameof(TagBatch)] = TagBatch.Parser,
        [nameof(ForgetBatch)] = ForgetBatch.Parser,
        [nameof(Counted)] = Counted.Parser,
    };

    private readonly WireTraffic traffic = WireTraffic.Of(system);

    public override int Identifier => Id;

    public override string Manifest(object o) =>
        o is IWireMessage && Parsers.ContainsKey(o.GetType().Name)
            ? o.GetType().Name
            : throw new SerializationException($"{o.GetType().Name} is not a registered message.");

    public override byte[] ToBinary(object obj)
    {
        byte[] bytes = ((IWireMessage)obj).ToByteArray();
        traffic.CountSent(bytes.Length);
        return bytes;
    }

    public override object FromBinary(byte[] bytes, string manifest)
    {
        traffic.CountReceived(bytes.Length);
        return Parsers.TryGetValue(manifest, out MessageParser? parser)
            ? parser.ParseFrom(bytes)
            : throw new SerializationException("A payload of an unregistered type was refused.");
    }
}
