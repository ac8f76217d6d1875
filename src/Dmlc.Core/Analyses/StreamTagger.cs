using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Analyses;

/// <summary>Chooses an analysis for each unit of an Apertium stream. All between units passes through unchanged.</summary>
internal sealed class StreamTagger(Model model, StreamOptions options, Stream output) : IBlockWorker
{
    private readonly UnitCache cache = new(model, options);
    private readonly SentenceLattice lattice = new(model.Matrix, withProbabilities: false);
    private readonly List<UnitChoices> units = [];
    private readonly Buffer<byte> text = new();

    public void Process(TextBlock block)
    {
        lattice.Clear();
        units.Clear();
        foreach (int end in block.SentenceEnds.Span)
        {
            while (units.Count < end)
            {
                units.Add(cache[block[block.Words[units.Count]]]);
                lattice.AddToken(units[^1].Tags, units[^1].Emissions);
            }
            lattice.EndSentence();
        }

        text.Clear();
        int copied = 0;
        for (int index = 0; index < units.Count; index++)
        {
            text.Add(block.Text[copied..(block.Words[index].Start - 1)]);
            text.Add(units[index].Outputs[units[index].Tags.AsSpan().IndexOf(lattice.Tags[index])]);
            copied = block.Words[index].End + 1;
        }
        text.Add(block.Text[copied..]);
    }

    public void Finish(TextBlock block)
    {
        output.Write(text.Span);
        output.Flush();
    }
}
