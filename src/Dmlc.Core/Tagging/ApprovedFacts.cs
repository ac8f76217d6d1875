using Dmlc.Documents;
using Dmlc.Storage;
using Dmlc.Text;
using Dmlc.Writing;

namespace Dmlc.Tagging;

/// <summary>What the tagger says of each token, except where a person has approved an analysis.</summary>
internal sealed class ApprovedFacts : TokenFacts
{
    private readonly Model model;
    private readonly TokenFacts guessed;
    private readonly ApprovalFinder finder;
    private readonly string[] tagNames;
    private readonly Buffer<int> tags;
    private Analysis?[] analyses = [];
    private WordGloss?[] glosses = [];

    private ApprovedFacts(Model model, TokenFacts guessed, ApprovalFinder finder, string[] tagNames, Buffer<int> tags)
        : base(tagNames, tags, guessed.Options) =>
        (this.model, this.guessed, this.finder, this.tagNames, this.tags) = (model, guessed, finder, tagNames, tags);

    /// <summary>A person may have used a tag that the model has not learned yet.</summary>
    public static ApprovedFacts Over(Model model, TokenFacts guessed, ApprovalFinder finder) =>
        new(model, guessed, finder, [.. model.Tags.Union(finder.Tags)], new Buffer<int>());

    /// <summary>Takes in the block that has just been tagged.</summary>
    public void Read(TextBlock block)
    {
        analyses = finder.In(block);
        glosses = new WordGloss?[analyses.Length];
        tags.Clear();
        foreach ((int token, Analysis? analysis) in analyses.Index())
        {
            int tag = analysis is null ? -1 : Array.IndexOf(tagNames, analysis.Category);
            tags.Add(tag >= 0 ? tag : guessed.TagId(token));
            glosses[token] = analysis is null ? null : WordGloss.Of(analysis, block.String(block.Words[token]));
        }
    }

    public override Analysis? ApprovedAnalysis(int token) => analyses[token];

    public override bool IsGuessed(int token) => analyses[token] is null && guessed.IsGuessed(token);

    public override double Probability(int token) => analyses[token] is null ? guessed.Probability(token) : 1;

    public override string? Lemma(int token) =>
        glosses[token] is { } gloss && Options.HasLemmas ? gloss.Lemma : guessed.Lemma(token);

    public override TokenGloss Gloss(int token) =>
        glosses[token] is { } gloss && Options.Glosses ? new TokenGloss(gloss, Probability: 1) : guessed.Gloss(token);

    /// <summary>A guessed category must not pass for a part of what was approved, so that may have none.</summary>
    public override string? ProjectTag(int token) =>
        analyses[token] is { } approved ? model.InProjectsNames(approved).Tag : guessed.ProjectTag(token);
}
