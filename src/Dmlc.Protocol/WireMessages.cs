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

internal sealed partial class Order : IWireMessage
{
    /// <summary>The coordinator's address. It made the seating, and so owns that.</summary>
    public string Coordinator => Seating.Owner;

    /// <summary>The blobs that all workers of a branch need, and that they therefore pass on to each other.</summary>
    public Blob[] Tables()
    {
        TextView? text = Pass?.Text ?? Superstep?.Text;
        Blob?[] ofText = [Read?.Plan, text?.Plan, text?.Words, text?.NewIds, text?.Respelling];
        Blob?[] ofWork = [Pass?.Setup, Pass?.Request, Superstep?.Problem, Superstep?.Log];
        return [Seating, .. ofText.Concat(ofWork).OfType<Blob>().Where(blob => blob.Owner.Length > 0)];
    }
}

internal sealed partial class Working : IWireMessage;

internal sealed partial class TagBatch : IWireMessage;

internal sealed partial class ForgetBatch : IWireMessage;

internal sealed partial class Counted : IWireMessage
{
    /// <summary>Its seconds, with the time that the order and the reply were under way added to the sender's.</summary>
    /// <param name="roundTrip">From sending the order to having the result.</param>
    public float[] SecondsWithTravel(TimeSpan roundTrip)
    {
        float travel = Math.Max(0, (float)roundTrip.TotalSeconds - Span);
        return [.. Seconds.Select((seconds, seat) => seat == 0 ? seconds + travel : seconds)];
    }
}
