using Dmlc.Glossing;
using Dmlc.Grammars;
using Dmlc.Lexical;
using Dmlc.Partitions;
using Dmlc.Storage;

namespace Dmlc.Tagging;

/// <summary>Lets a word's analyses have their say on its tags, so that its tag and its gloss agree.</summary>
internal static class MorphemeTags
{
    /// <summary>The powers to which the two opinions are raised, before they are multiplied.</summary>
    private const double ListPower = 0.7,
        AnalysesPower = 1.5;

    /// <summary>What each opinion leaves for a tag that it does not have.</summary>
    private const double ListFloor = 0.02,
        AnalysesFloor = 0.05;

    private const double LeastShare = 1e-3;

    /// <summary>With no affixes, the analyses know nothing of a tag that the word list does not know better.</summary>
    public static bool HaveSay(Glosser glosser) => glosser.Inventory.HasAffixes;

    /// <summary>The same model, with new shares for each word of its text. An answer is left as it is.</summary>
    public static Model Refit(Model model, Glosser glosser, Predicate<int> isAnswered, WordThreads threads)
    {
        if (!HaveSay(glosser))
            return model;
        TagSets before = model.Words.Entries;
        double[] tagCounts = new double[model.Tags.Length];
        for (int entry = 0; entry < before.Entries; entry++)
            tagCounts[before.Tags[entry]] += model.Summary.EntryCounts[entry];

        Guess? SharesOf(int word)
        {
            string spelling = model.Words.Spellings.Text(word);
            float[] counts = model.ExpectedCounts(word);
            bool isFixed = model.Words.Sources[word] == WordSource.ByKind || isAnswered(word);
            if (isFixed || counts.Sum() <= 0 || !Glosser.Takes(spelling))
                return null;
            var shares = new Guess();
            for (int entry = 0; entry < counts.Length; entry++)
                shares.Add(before[word][entry], counts[entry] / counts.Sum());
            Blend(model, glosser, new WordUse(spelling, Count: 1, OnlyOpens: true), shares);
            return shares;
        }

        var entries = new TagSets.Builder(model.Tags.Length);
        (Buffer<float> emissions, Buffer<float> entryCounts) = (new(), new());
        foreach ((int word, Guess? shares) in threads.MapWords(before.Count, SharesOf).Index())
        {
            entries.AddRow(shares is null ? before[word] : shares.Tags.Span);
            if (shares is null)
            {
                emissions.Add(before.Of(model.Emissions, word));
                entryCounts.Add(model.ExpectedCounts(word));
                continue;
            }

            for (int entry = 0; entry < shares.Tags.Count; entry++)
            {
                double count = shares.Shares[entry] * model.Summary.CountOf(word);
                entryCounts.Add((float)count);
                emissions.Add((float)Math.Min(1, count / (tagCounts[shares.Tags[entry]] + 1)));
            }
        }

        return model with
        {
            Words = model.Words with { Entries = entries.Build() },
            Emissions = emissions.ToArray(),
            Summary = model.Summary with { EntryCounts = entryCounts.ToArray() },
        };
    }

    /// <summary>Multiplies a word's shares with those of its analyses' tags.</summary>
    public static void Blend(Model model, Glosser glosser, WordUse word, Guess shares)
    {
        double[] ofAnalyses = new double[model.Tags.Length];
        double undecided = 1;
        foreach (Choice choice in glosser.Open(word).Choices)
        {
            // The category of an unlisted stem is a guess, which the spelling model makes better. A name's is sure.
            if (choice.Parse.Chain.AsSpan().ContainsAny(glosser.Inventory.UnlistedStems))
                continue;
            foreach (TagShare share in choice.Tags)
            {
                if (Array.IndexOf(model.Tags, share.Tag) is not (>= 0 and var tag))
                    continue;
                ofAnalyses[tag] += choice.Probability * share.Share;
                undecided -= choice.Probability * share.Share;
            }
        }

        float[] products = new float[model.Tags.Length];
        for (int entry = 0; entry < shares.Tags.Count; entry++)
            products[shares.Tags[entry]] = (float)shares.Shares[entry];
        for (int tag = 0; tag < products.Length; tag++)
        {
            double ofList = products[tag];
            double support = ofAnalyses[tag] + ((Math.Max(0, undecided) + AnalysesFloor) * ofList);
            if (support > 0)
                products[tag] = (float)(Math.Pow(ofList + ListFloor, ListPower) * Math.Pow(support, AnalysesPower));
        }

        shares.KeepLikely(products, (float)LeastShare);
    }
}
