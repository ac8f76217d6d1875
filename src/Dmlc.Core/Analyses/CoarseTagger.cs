using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Analyses;

/// <summary>Shows the choice among an analyser's readings as one among their coarse tags.</summary>
internal sealed class CoarseTagger(UnitTagger units, Detail detail) : ITokenTagger
{
    public DecodedTags Decoded { get; } = new(detail);

    public void Tag(TextBlock block)
    {
        units.Tag(block);
        Decoded.Clear();
        for (int token = 0; token < block.Words.Count; token++)
        {
            int chosen = NodeOf(token).Fine.Tag;
            if (detail == Detail.Tags)
            {
                Decoded.AddCertain(chosen);
                continue;
            }

            Candidate[] candidates = CandidatesOf(token);
            Decoded.Add(candidates, Array.FindIndex(candidates, candidate => candidate.Tag == chosen));
        }
    }

    public string? AnalysisOf(int token) =>
        units.AnalysisOf(token) is >= 0 and var chosen ? AnalysesOf(token)[chosen].Text : null;

    /// <summary>A model of units has no rules for capitals, so only a block's first word loses its own.</summary>
    public string WordOf(int token, string written)
    {
        string lower = written.ToLowerInvariant();
        return token == 0 && units.Model.Words.Spellings.Find(lower) >= 0 ? lower : written;
    }

    public bool IsGuessed(int token) => AnalysesOf(token).Length == 0;

    /// <summary>An answer can only choose among the coarse tags that the analyser has left.</summary>
    public bool IsSettled(int token) => AnalysesOf(token).DistinctBy(analysis => analysis.Coarse).Count() < 2;

    private UnitAnalysis[] AnalysesOf(int token) => units.UnitOf(token).Column.Unit.Analyses;

    private UnitNode NodeOf(int token) => units.UnitOf(token).Column.Nodes[units.NodeOf(token)];

    private Candidate[] CandidatesOf(int token) =>
        [
            .. units
                .UnitOf(token)
                .Column.Nodes.Zip(units.PosteriorsOf(token).ToArray())
                .GroupBy(
                    node => node.First.Fine.Tag,
                    (tag, nodes) => new Candidate(tag, nodes.Sum(node => node.Second))
                ),
        ];
}
