using Dmlc.Lexical.Rare;
using Dmlc.Protocol;
using Dmlc.Storage;

namespace Dmlc.Node.Files;

/// <summary>Finds the id that the whole job has for a word, from its spelling alone.</summary>
internal sealed class WordIds
{
    private readonly WordTable kept;
    private readonly StandIns standIns;

    public WordIds(TextWords sent)
    {
        kept = new BinaryInput(sent.Words.Memory).Words();
        standIns = StandIns.Of(kept, [.. sent.StandIns]);
    }

    public int Of(ReadOnlySpan<byte> word) => kept.Find(word) is >= 0 and var id ? id : standIns.For(word);
}
