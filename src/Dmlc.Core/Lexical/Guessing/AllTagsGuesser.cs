using Dmlc.Storage;

namespace Dmlc.Lexical.Guessing;

/// <summary>An unknown word may take any tag (2014, section 6.1.2).</summary>
internal sealed class AllTagsGuesser(int tagCount) : TagGuesser
{
    public override UnknownWords Kind => UnknownWords.All;

    public override void Guess(string word, long count, WordList known, Guess into)
    {
        into.Clear();
        for (int tag = 0; tag < tagCount; tag++)
            into.Add(tag, 1.0 / tagCount);
    }

    public override void Write(BinaryOutput output) { }
}
