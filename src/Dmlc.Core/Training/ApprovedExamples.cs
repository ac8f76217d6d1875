using Dmlc.Documents;

namespace Dmlc.Training;

/// <summary>Turns what a person has approved into tagged and glossed sentences to learn from.</summary>
internal static class ApprovedExamples
{
    public static TrainingJob With(this TrainingJob job, Approvals approvals)
    {
        TaggedSentence[] all = [.. job.Options.TaggedSentences, .. approvals.Sentences.Select(ExampleOf)];
        return job with { Options = job.Options with { TaggedSentences = all } };
    }

    private static TaggedSentence ExampleOf(ApprovedSentence sentence)
    {
        IEnumerable<string> tags = sentence.OfWords.Select(one => one?.Analysis.Tag ?? TaggedSentence.NoTag);
        return new TaggedSentence(sentence.Words.Zip(tags))
        {
            Analyses = Array.ConvertAll(sentence.OfWords, one => LessonOf(one?.Analysis)),
            Translations = sentence.Translations,
        };
    }

    /// <summary>Whoever leaves an unknown stem without a gloss has not said that it needs none.</summary>
    private static Analysis LessonOf(Analysis? approved)
    {
        if (approved is null || approved.Morphs.Any(morph => morph is { IsUnlisted: true, Gloss: null }))
            return Analysis.None;
        return new Analysis { Morphs = [.. approved.Morphs.Select(morph => morph with { IsUnlisted = false })] };
    }
}
