using Dmlc.Dictionaries;
using Dmlc.Lexical;
using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Tagging;

/// <summary>
/// The part of a model that makes the final choice of tags. It is immutable.
/// A new kind is a subclass that writes its own section of the model file, which <c>ModelFile</c> reads.
/// </summary>
internal abstract class TagDecoder
{
    /// <summary>Makes one thread's working state, which adds each sentence's tags to <paramref name="into"/>.</summary>
    public abstract ISentenceDecoder Start(Model model, DecodedTags into);

    /// <summary>The same for a model that has been given more entries, and now has these words.</summary>
    public virtual TagDecoder With(EntryTable extra, WordList words) => this;

    /// <summary>Adds what it has learned to the model file.</summary>
    public abstract void Write(SectionWriter sections);
}

/// <summary>Tags sentences one after another, on one thread.</summary>
internal interface ISentenceDecoder
{
    void Decode(TokenColumns tokens, Extent sentence);
}
