using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Configuration;
using Akka.Serialization;

namespace Dmlc.Protocol;

/// <summary>Takes the place of Akka's JSON serializer, which would build any type that a received payload names.</summary>
internal sealed class RefusingSerializer : SerializerWithStringManifest
{
    public const int JsonId = 1;

    /// <summary>Akka passes the JSON serializer's settings to whatever stands in its place.</summary>
    public RefusingSerializer(ExtendedActorSystem system, Config _)
        : base(system)
    {
    }

    public override int Identifier => JsonId;

    public override string Manifest(object o) => throw Refusal();

    public override byte[] ToBinary(object obj) => throw Refusal();

    public override object FromBinary(byte[] bytes, string manifest) => throw Refusal();

    private static SerializationException Refusal() => new("A payload of an unregistered type was refused.");
}
