using System.Runtime.CompilerServices;
using Dmlc.Documents;
using Dmlc.Formats.Analysers;
using Dmlc.Tagging;
using Dmlc.Text;
using Dmlc.Writing;

namespace Dmlc.Analyses;

/// <summary>Chooses readings for the units of an analyser's output, and writes them out.</summary>
internal sealed class StreamTagger(UnitTagger tagger, TaggedFile file) : IBlockWorker
{
    private readonly BlockFormatter formatter =
        ReadingsAsConllu.IsAskedFor(file.Options)
            ? new ReadingsAsConllu(tagger, file)
            : new StreamRewriter(tagger, file);

    public void Process(TextBlock block)
    {
        tagger.Tag(block);
        foreach ((int token, Analysis? approved) in (file.Approvals?.In(block) ?? []).Index())
        {
            if (approved?.Tag is { } reading)
                tagger.Approve(token, reading);
        }

        formatter.Prepare(block);
    }

    public void Finish(TextBlock block) => formatter.WriteTo(file.Output, block);
}

/// <summary>
/// Copies an analyser's output with only the chosen readings. All between units passes through unchanged.
/// </summary>
internal sealed class StreamRewriter(UnitTagger tagger, TaggedFile file) : BlockFormatter
{
    private readonly UnitFormat format = (UnitFormat)file.Input;
    private readonly OutputOptions options = file.Options;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Format(TextBlock block)
    {
        bool remembersUnits = format.HasSameUnitsAlike && options.Keep is null && file.Approvals is null;
        int copied = 0;
        for (int token = 0; token < block.Words.Count; token++)
        {
            Extent source = block.SourceOf(token);
            Text.Add(block.Text[copied..source.Start]);
            if (remembersUnits)
                Text.Add(tagger.UnitOf(token).Outputs[tagger.NodeOf(token)] ??= Rewritten(block, token));
            else
                Text.Add(Rewritten(block, token));
            copied = source.End;
        }

        Text.Add(block.Text[copied..]);
    }

    /// <summary>The readings to write, by their places in the unit, the chosen one first.</summary>
    private int[] PlacesOf(int token)
    {
        UnitColumn column = tagger.UnitOf(token).Column;
        IEnumerable<int> kept = tagger.AnalysisOf(token) is >= 0 and var chosen ? [chosen] : [];
        if (options.Keep is { } least && !tagger.IsApproved(token))
        {
            kept = kept.Union(
                tagger
                    .ProbabilitiesOf(token)
                    .Index()
                    .Where(analysis => analysis.Item >= least)
                    .OrderByDescending(analysis => analysis.Item)
                    .Select(analysis => analysis.Index)
            );
        }

        return [.. kept.Select(analysis => column.Unit.Places[analysis])];
    }

    private byte[] Rewritten(TextBlock block, int token)
    {
        bool wasAmbiguous = tagger.UnitOf(token).Column.Unit.Analyses.Length > 1;
        var choice = new UnitChoice(PlacesOf(token), wasAmbiguous, PartsSymbols: tagger.IsVersion1);
        return format.Rewrite(block, block.SourceOf(token), choice, options);
    }
}
