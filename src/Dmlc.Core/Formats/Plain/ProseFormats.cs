using Dmlc.Input;
using Dmlc.Text;
using Dmlc.Text.Prose;

namespace Dmlc.Formats.Plain;

/// <summary>Running prose, which is split into sentences and tokens.</summary>
internal class ProseFormat(string name, LineKind lineKind, LabelLength? labelLength = null) : SentenceFormat(name)
{
    public ProseFormat()
        : this("prose", LineKind.Running) { }

    public override bool Recognises(FileStart start)
    {
        // Lone words may be the lines of a script that has no spaces.
        bool MayBeUnspaced() => !start.HasTab && start.Lines.Any(ProseDetection.IsUnspacedRun);
        bool mayBeProse = !LineShapes.HasTokenPerLine(start) || MayBeUnspaced();
        return mayBeProse && ProseDetection.IsProse(start.Lines, start.KnownWords);
    }

    public override byte[] SampleOf(TextInput text) => text.SteadySample(ProseParser.SampleBytes);

    public override BlockParser NewParser(ParserSetup setup) =>
        ProseParser.Learn(lineKind, setup.KnownWords(), setup.Sample, labelLength);
}

/// <summary>A sentence a line, with its punctuation not yet split from its words.</summary>
internal sealed class SentencesFormat() : ProseFormat("sentences", LineKind.Sentence)
{
    public override bool Recognises(FileStart start) =>
        ProseDetection.HasSentenceOnEachLine(start.Lines) && base.Recognises(start);
}
