using Google.Protobuf;

namespace Dmlc.Protocol;

/// <summary>Marks the only types that Dmlc sends between nodes.</summary>
internal interface IWireMessage : IMessage;

internal sealed partial class GetChunk : IWireMessage;

internal sealed partial class Chunk : IWireMessage;

internal sealed partial class Hello : IWireMessage
{
    /// <summary>Only nodes of one release work together, since another release may compute other bytes.</summary>
    public static string CurrentVersion { get; } = typeof(Tagger).Assembly.GetName().Version!.ToString(3);
}

internal sealed partial class Welcome : IWireMessage;

internal sealed partial class Release : IWireMessage;

internal sealed partial class RunPass : IWireMessage;

internal sealed partial class Superstep : IWireMessage;

internal sealed partial class ReadText : IWireMessage;

internal sealed partial class RunWordTask : IWireMessage;

internal sealed partial class TagBatch : IWireMessage;

internal sealed partial class ForgetBatch : IWireMessage;

internal sealed partial class Counted : IWireMessage;
