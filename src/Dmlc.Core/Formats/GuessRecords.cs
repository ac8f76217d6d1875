using Dmlc.Documents;
using Dmlc.Storage;
using Dmlc.Text;
using Dmlc.Writing;

namespace Dmlc.Formats;

/// <summary>What Dmlc makes of one token, under the names of the user's project. A mark's is empty.</summary>
/// <param name="Analysis">Its tag, lemma and morphs.</param>
/// <param name="Probability">That of all those together, if it was asked for.</param>
/// <param name="IsApproved">Whether it is no guess, since a person has approved it.</param>
internal sealed record WordGuess(Analysis Analysis, double Probability, bool IsApproved);

/// <summary>
/// Packs the guesses for each sentence, so that the threads or the workers that tag a document need not have its file.
/// </summary>
internal sealed class GuessRecords(TokenFacts tokens) : BlockFormatter
{
    /// <summary>By sentence and by token. Equal analyses are one object, since a long text repeats most.</summary>
    public static List<WordGuess[]> Read(ReadOnlyMemory<byte> records)
    {
        var input = new BinaryInput(records);
        var known = new WordTable();
        List<Analysis> analyses = [];
        WordGuess ReadGuess(BinaryInput _)
        {
            ReadOnlySpan<byte> packed = input.Word();
            int number = known.Add(packed);
            if (number == analyses.Count)
                analyses.Add(Unpack(new BinaryInput(packed.ToArray())));
            return new WordGuess(analyses[number], input.Value<double>(), IsApproved: input.Value<byte>() != 0);
        }

        List<WordGuess[]> sentences = [];
        while (!input.AtEnd)
            sentences.Add(input.Items(ReadGuess));
        return sentences;
    }

    public override void Format(TextBlock block)
    {
        var output = new BinaryOutput();
        for (int index = 0; index < block.SentenceEnds.Count; index++)
        {
            Extent sentence = block.Sentence(index);
            output.Value(sentence.Length);
            for (int token = sentence.Start; token < sentence.End; token++)
            {
                bool isMark = WordKinds.Of(block.String(block.Words[token])) == WordKind.Mark;
                Analysis analysis = isMark ? Analysis.None : AnalysisOf(token);
                output.Part(part => Pack(analysis, part));
                output.Value(tokens.Options.HasProbabilities ? tokens.ProbabilityOf(token, tokens.Gloss(token)) : 0);
                output.Value(tokens.ApprovedAnalysis(token) is not null);
            }
        }

        Text.Add(output.Bytes);
    }

    private static void Pack(Analysis analysis, BinaryOutput output)
    {
        AnalysisCodec.Write(analysis, output);
        output.TextOrNull(analysis.Tag);
        output.TextOrNull(analysis.Lemma);
    }

    private static Analysis Unpack(BinaryInput input) =>
        AnalysisCodec.Read(input) with
        {
            Tag = input.TextOrNull(),
            Lemma = input.TextOrNull(),
        };

    private Analysis AnalysisOf(int token)
    {
        if (tokens.ApprovedAnalysis(token) is { } approved)
            return approved with { Tag = tokens.ProjectTag(token) };
        return new Analysis
        {
            Tag = tokens.ProjectTag(token),
            Lemma = tokens.Lemma(token),
            Morphs = Array.ConvertAll(tokens.Gloss(token).Gloss?.Morphs ?? [], morph => morph.ToMorph()),
        };
    }
}
