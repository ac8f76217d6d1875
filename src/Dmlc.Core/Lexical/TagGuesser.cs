using Dmlc.Storage;

namespace Dmlc.Lexical;

/// <summary>
/// Gives tags to a word that the dictionary lacks. It is saved with the tagger, and is safe to share between threads.
/// </summary>
internal abstract class TagGuesser
{
    /// <summary>The version of the model file's section. In version 1, spelling is read in UTF-16 units.</summary>
    public const int CurrentVersion = 2;

    public abstract UnknownWords Kind { get; }

    public virtual int Version => CurrentVersion;

    /// <param name="word">In composed form.</param>
    /// <param name="count">How often the text has it.</param>
    /// <param name="known">Where to look for related words.</param>
    /// <param name="into">Gets at least one tag.</param>
    public abstract void Guess(string word, long count, WordList known, Guess into);

    public abstract void Write(BinaryOutput output);

    /// <summary>Writes its kind first, so that a reader need not know it.</summary>
    public void WriteAny(BinaryOutput output)
    {
        output.Value((int)Kind);
        Write(output);
    }
}
