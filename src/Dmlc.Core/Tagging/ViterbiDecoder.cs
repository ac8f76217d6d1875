using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Tagging;

/// <summary>Takes the HMM's likeliest path. It has nothing of its own to store.</summary>
internal sealed class ViterbiDecoder : TagDecoder
{
    public static ViterbiDecoder Instance { get; } = new();

    public override ISentenceDecoder Start(Model model, DecodedTags into) =>
        new OnThread(new SentenceLattice(model.Matrix, into));

    public override void Write(SectionWriter sections) { }

    private sealed class OnThread(SentenceLattice lattice) : ISentenceDecoder
    {
        public void Decode(TokenColumns tokens, Extent sentence) => lattice.AddSentence(tokens, sentence);
    }
}
