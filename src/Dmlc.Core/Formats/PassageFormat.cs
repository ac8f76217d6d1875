using Dmlc.Documents;
using Dmlc.Input;
using Dmlc.Text;
using Dmlc.Text.Prose;

namespace Dmlc.Formats;

/// <summary>
/// A format whose text must be taken out of markup or records. It need only recognise a file and give its passages,
/// which are then split as prose is.
/// </summary>
internal abstract class PassageFormat(string name) : SentenceFormat(name)
{
    public override bool IsDivisible => false;

    /// <summary>The file's passages, read as they are needed. An empty one is passed over.</summary>
    public abstract override IEnumerable<Passage> ReadPassages(TextInput file, ReadOptions options);

    public override BlockSource Open(TextInput file, ReadOptions options) =>
        BlockSource.OfPassages(file, ReadPassages(file, options));

    public override byte[] SampleOf(TextInput text) => text.SteadySample(ProseParser.SampleBytes);

    public override BlockParser NewParser(ParserSetup setup) =>
        ProseParser.Learn(LineKind.Passage, setup.KnownWords(), setup.Sample);
}
