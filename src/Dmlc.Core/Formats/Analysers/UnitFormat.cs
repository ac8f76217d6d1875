using Dmlc.Documents;
using Dmlc.Text;

namespace Dmlc.Formats.Analysers;

/// <summary>A format of an analyser's output. A token is a whole unit, as <see cref="StreamText"/> has it.</summary>
internal abstract class UnitFormat(string name) : SentenceFormat(name)
{
    /// <summary>Stands for the analysis of a unit that a person has left open.</summary>
    public const string Undecided = "*";

    public override TokenKind Tokens => TokenKind.Unit;

    /// <summary>A sentence ends at its greatest length too, so where it ends depends on the units before.</summary>
    public override bool IsDivisible => false;

    public override bool AllowsNul => true;

    /// <summary>Whether a unit is written in the same way wherever it has the same chosen readings.</summary>
    public virtual bool HasSameUnitsAlike => false;

    /// <summary>A parser that also takes what a tagger writes, where a unit may lack its form.</summary>
    public virtual BlockParser NewParserOfChoices(ParserSetup setup) => NewParser(setup);

    /// <summary>A unit as it is written with only some of its readings.</summary>
    /// <param name="block">The block that it is in.</param>
    /// <param name="unit">Where it stands there.</param>
    /// <param name="choice">The readings to keep.</param>
    /// <param name="options">What else to write.</param>
    public abstract byte[] Rewrite(TextBlock block, Extent unit, UnitChoice choice, OutputOptions options);

    /// <summary>The form of a unit, with its one analysis as its tag.</summary>
    protected override Token TokenOf(TextBlock block, int token, Anchor anchor)
    {
        List<string> pieces = StreamText.Split(block.String(block.Words[token]));
        string analysis = pieces is [_, [_, ..] only] ? only : Undecided;
        return new Token(pieces[0], anchor) { Approved = new Analysis { Tag = analysis } };
    }
}

/// <summary>What a tagger made of a unit.</summary>
/// <param name="Places">The kept readings, if any, by their places in the unit, the chosen one first.</param>
/// <param name="WasAmbiguous">Whether it had several.</param>
/// <param name="PartsSymbols">Whether a slash parts even a symbol, as it does for a model of release 0.2.0.</param>
internal readonly record struct UnitChoice(int[] Places, bool WasAmbiguous, bool PartsSymbols);
