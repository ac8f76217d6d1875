using Dmlc.Tagging;
using Dmlc.Text;
using Dmlc.Validation;

namespace Dmlc.Evaluation;

/// <summary>A set seen in a tagging, beside the same set seen in the gold tags (2009, footnote 4).</summary>
internal sealed record SetScore(int Observed, int Gold, double? Precision, double? Recall);

/// <summary>Counts how many tokens of some kind were right.</summary>
internal sealed class Accuracy
{
    private long right;

    public long Tokens { get; private set; }

    public double? Percent => Tokens == 0 ? null : 100.0 * right / Tokens;

    public void Add(bool isRight) => (Tokens, right) = (Tokens + 1, right + (isRight ? 1 : 0));
}

/// <summary>Scores taggings against gold tags. A word with no gold tag is context, and is not scored.</summary>
internal sealed class Scorer
{
    private const int MostConfusions = 20;

    private readonly Accuracy all = new(),
        known = new(),
        unknown = new(),
        ambiguous = new();
    private readonly HashSet<(string, string)> labels = [],
        goldLabels = [],
        entries = [],
        goldEntries = [];
    private readonly Dictionary<(string Word, string Gold, string Predicted), long> mistakes = [];

    public static Score OfModel(Model model, IEnumerable<TaggedSentence> gold)
    {
        var scorer = new Scorer();
        var tagger = new BlockTagger(model, Detail.Tags);
        var glosses = new GlossScorer(model, tagger);
        var tally = new MistakeTally();
        foreach (TaggedSentence sentence in gold)
        {
            tagger.Tag(TextBlock.OfSentence(sentence.Words));
            string[] predicted = Array.ConvertAll(tagger.Decoded.Tags.ToArray(), tag => model.Tags[tag]);
            scorer.Add(sentence, predicted);
            glosses.Add(sentence);
            for (int token = 0; token < predicted.Length; token++)
            {
                if (sentence.Tags[token] == TaggedSentence.NoTag)
                    continue;
                bool isRight = predicted[token] == sentence.Tags[token];
                bool isGuessed = tagger.Tokens.IsGuessed(token);
                int word = tagger.Tokens.Words[token];
                (isGuessed ? scorer.unknown : scorer.known).Add(isRight);
                if (isGuessed || (word >= 0 && model.Words.Entries.Width(word) > 1))
                    scorer.ambiguous.Add(isRight);
                bool hasRightTag =
                    isRight || tagger.Tokens.TagsOf(token).Contains(Array.IndexOf(model.Tags, sentence.Tags[token]));
                tally.Add(sentence, token, predicted[token], MistakeTally.CauseOf(!isGuessed, hasRightTag));
            }
        }

        Score score = scorer.Result(hasKinds: true);
        (score.Glossing, score.GlossingOfNewWords) = (glosses.All, glosses.NewWords);
        (score.Diagnosis, score.CrossValidation) = (tally.Diagnose(), model.CrossValidation);
        return score;
    }

    /// <summary>With no model, nothing says which tokens are unknown or ambiguous.</summary>
    public static Score OfTagging(IEnumerable<(TaggedSentence Gold, IReadOnlyList<string> Predicted)> sentences)
    {
        var scorer = new Scorer();
        foreach ((TaggedSentence gold, IReadOnlyList<string> predicted) in sentences)
            scorer.Add(gold, predicted);
        return scorer.Result(hasKinds: false);
    }

    private static SetScore Compare(HashSet<(string, string)> observed, HashSet<(string, string)> gold)
    {
        double shared = observed.Count(gold.Contains);
        return new SetScore(
            observed.Count,
            gold.Count,
            observed.Count == 0 ? null : shared / observed.Count,
            gold.Count == 0 ? null : shared / gold.Count
        );
    }

    private static List<Confusion> Commonest(IEnumerable<Confusion> confusions) =>
        [
            .. confusions
                .OrderByDescending(confusion => confusion.Count)
                .ThenBy(
                    confusion => $"{confusion.Gold}\t{confusion.Predicted}\t{confusion.Word}",
                    StringComparer.Ordinal
                )
                .Take(MostConfusions),
        ];

    private void Add(TaggedSentence gold, IReadOnlyList<string> predicted)
    {
        for (int token = 0; token < predicted.Count; token++)
        {
            (string word, string goldTag, string tag) = (gold.Words[token], gold.Tags[token], predicted[token]);
            if (goldTag == TaggedSentence.NoTag)
                continue;
            all.Add(tag == goldTag);
            entries.Add((word, tag));
            goldEntries.Add((word, goldTag));
            if (tag != goldTag)
                mistakes[(word, goldTag, tag)] = mistakes.GetValueOrDefault((word, goldTag, tag)) + 1;
            if (token == 0 || gold.Tags[token - 1] == TaggedSentence.NoTag)
                continue;
            labels.Add((predicted[token - 1], tag));
            goldLabels.Add((gold.Tags[token - 1], goldTag));
        }
    }

    private Score Result(bool hasKinds)
    {
        Confusion[] ofWords =
        [
            .. mistakes.Select(mistake => new Confusion(
                mistake.Key.Word,
                mistake.Key.Gold,
                mistake.Key.Predicted,
                mistake.Value
            )),
        ];
        IEnumerable<Confusion> ofTags = ofWords
            .GroupBy(confusion => (confusion.Gold, confusion.Predicted))
            .Select(alike => new Confusion(
                word: null,
                alike.Key.Gold,
                alike.Key.Predicted,
                alike.Sum(confusion => confusion.Count)
            ));
        return new Score(all, known, unknown, ambiguous, hasKinds)
        {
            Grammar = Compare(labels, goldLabels),
            Dictionary = Compare(entries, goldEntries),
            WordConfusions = Commonest(ofWords),
            Confusions = Commonest(ofTags),
        };
    }
}
