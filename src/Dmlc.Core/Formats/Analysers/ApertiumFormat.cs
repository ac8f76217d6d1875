using System.Text;
using Dmlc.Input;
using Dmlc.Text;

namespace Dmlc.Formats.Analysers;

/// <summary>Apertium's stream: units such as <c>^form/analysis/analysis$</c>, with any text between them.</summary>
internal sealed class ApertiumFormat() : UnitFormat("apertium")
{
    public override bool HasSameUnitsAlike => true;

    public override bool Recognises(FileStart start) =>
        StreamText.OpensStream(start.Bytes[..Math.Min(start.Bytes.Length, TextInput.SampleBytes)]);

    public override BlockParser NewParser(ParserSetup setup) => new ApertiumParser(setup.Options, needsAnalyses: true);

    public override BlockParser NewParserOfChoices(ParserSetup setup) =>
        new ApertiumParser(setup.Options, needsAnalyses: false);

    public override byte[] Rewrite(TextBlock block, Extent unit, UnitChoice choice, OutputOptions options)
    {
        // Latin-1 keeps every byte, whether or not the unit is sound UTF-8.
        List<string> pieces = StreamText.Split(Encoding.Latin1.GetString(block[unit]), choice.PartsSymbols);
        (string form, List<string> analyses) = (pieces[0], pieces[1..]);
        int[] kept = choice.Places;
        IEnumerable<string> written = kept.Length == 0 ? ["*" + form] : kept.Select(place => analyses[place]);
        bool IsOtherReading(string analysis, int place) => !kept.Contains(place) && !StreamText.IsUnknown(analysis);
        if (options.ListsAll && kept.Length > 0)
            written = written.Concat(analyses.Where(IsOtherReading));
        if (options.ListsAll || options.ShowsForm)
            written = written.Prepend(form);
        string mark = options.MarksAmbiguous && choice.WasAmbiguous ? "=" : "";
        return Encoding.Latin1.GetBytes(mark + string.Join('/', written));
    }
}
