using Dmlc.Documents;
using Dmlc.Input;
using Dmlc.Text;
using Dmlc.Text.Prose;

namespace Dmlc.Formats;

/// <summary>What a file's parser is made from.</summary>
/// <param name="File">What messages call the file.</param>
/// <param name="Sample">The start of its text, as <see cref="SentenceFormat.SampleOf"/> took it.</param>
/// <param name="Options">How it is read.</param>
/// <param name="KnownWords">The dictionary's words. They may still be loading, so only prose asks for them.</param>
internal sealed record ParserSetup(string File, byte[] Sample, ReadOptions Options, Func<KnownWords> KnownWords);

/// <summary>
/// A format of texts whose tokens stand in the file as they are. It is parsed a block at a time on several threads,
/// with no object for a token. A format with markup or records is a <see cref="PassageFormat"/>.
/// </summary>
internal abstract class SentenceFormat(string name) : FileFormat(name)
{
    public virtual TokenKind Tokens => TokenKind.Word;

    /// <summary>Whether any run of whole sentences can be read without what stands before it.</summary>
    public virtual bool IsDivisible => true;

    /// <summary>Whether a zero byte may stand in it, where it ends a request.</summary>
    public virtual bool AllowsNul => false;

    /// <summary>
    /// Whether it is a linguist's glossed text. Its categories are then matched with a lexicon's, and a tagging of it
    /// is scored by its letters, since that may have other tokens.
    /// </summary>
    public virtual bool IsGlossed => false;

    /// <summary>What to do about such a file that has no tags, where tags are needed.</summary>
    public virtual string RemedyForNoTags =>
        "Give word<TAB>tag lines, word/TAG, CoNLL-U, or glossed text from FLEx, Toolbox or ELAN.";

    /// <summary>Whether a column that the parser takes for tags surely has them. It may have lemmas.</summary>
    public virtual bool HasSureTags => true;

    /// <summary>Whether a file that is given as a dictionary is a tagged text of this format.</summary>
    public virtual bool ServesAsDictionary(FileStart start) => IsGlossed && Recognises(start);

    /// <summary>As much of the start of the text as its parser learns from.</summary>
    public virtual byte[] SampleOf(TextInput text) => [];

    public abstract BlockParser NewParser(ParserSetup setup);

    /// <summary>The text that blocks are cut from.</summary>
    public virtual BlockSource Open(TextInput file, ReadOptions options) => new(file);

    /// <summary>The file as a document: its sentences, with all that it says of them and of their tokens.</summary>
    public virtual IEnumerable<Passage> ReadPassages(TextInput file, ReadOptions options)
    {
        BlockParser parser = NewParser(new ParserSetup(file.Name, SampleOf(file), options, () => new KnownWords()));
        for (var block = new TextBlock(); file.Next(block, parser.Cut);)
        {
            file.Check(block, AllowsNul);
            parser.Parse(block);
            var lines = new LineCounter(block);
            for (int index = 0; index < block.SentenceEnds.Count; index++)
                yield return PassageOf(block, block.Sentence(index), lines);
        }
    }

    /// <summary>One sentence of a parsed block.</summary>
    protected virtual Passage PassageOf(TextBlock block, Extent sentence, LineCounter lines)
    {
        var tokens = new Token[sentence.Length];
        for (int token = sentence.Start; token < sentence.End; token++)
        {
            var anchor = new Anchor(lines.LineAt(block.SourceOf(token).Start));
            tokens[token - sentence.Start] = TokenOf(block, token, anchor);
        }

        return Passage.OfTokens(tokens, tokens[0].Anchor);
    }

    /// <summary>One token of a parsed block, with any tag that the parser found.</summary>
    protected virtual Token TokenOf(TextBlock block, int token, Anchor anchor)
    {
        string? tag = block.Tags.Count > 0 ? Analysis.Filled(block.String(block.Tags[token])) : null;
        return new Token(block.String(block.Words[token]), anchor)
        {
            Approved = tag is null ? Analysis.None : new Analysis { Tag = tag },
        };
    }

    /// <summary>Finds the lines of places in a block, which are asked for in their order.</summary>
    protected sealed class LineCounter(TextBlock block)
    {
        private long line = block.FirstLine;
        private int counted;

        public long LineAt(int offset)
        {
            line += block.Text[counted..offset].Count((byte)'\n');
            counted = offset;
            return line;
        }
    }
}
