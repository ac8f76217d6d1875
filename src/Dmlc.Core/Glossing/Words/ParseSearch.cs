namespace Dmlc.Glossing.Words;

/// <summary>One thread's scratch space for parsing words. A word's own counts are left out when it is parsed.</summary>
internal sealed class ParseSearch
{
    private readonly WordModel model;
    private readonly OtherCounts counts;
    private readonly StepModel steps;
    private readonly ChainSearch chains;
    private readonly Insertions insertions;
    private readonly List<Parse> found = [];

    public ParseSearch(WordModel model)
    {
        (this.model, counts) = (model, new OtherCounts(model.Counts, model.Inventory));
        steps = new StepModel(model.Inventory, counts);
        chains = new ChainSearch(model, steps, new EmissionModel(model, counts));
        insertions = new Insertions(model.Inventory, steps, chains);
    }

    /// <summary>At least one parse of a word in lower case, the likeliest first. Their weights add up to 1.</summary>
    public Parse[] Run(string word, bool isName)
    {
        found.Clear();
        var searched = new SearchedWord(new LetterRow(word), isName);
        if (searched.Letters.Count is > 0 and <= WordModel.LongestWord)
        {
            counts.LeaveOut(model.ParsesOf(word));
            steps.Refresh();
            chains.Run(searched, found);
            insertions.Run(searched, found);
        }

        double total = 0;
        foreach (Parse parse in found)
            total += parse.Weight;
        return total is > 0 and < double.PositiveInfinity
            ? SharesOf(total)
            : [new Parse([model.Inventory.UnlistedStems[0]], [word], Weight: 1)];
    }

    /// <summary>Parses with the same morphemes are one, which has the letters of the likeliest.</summary>
    private Parse[] SharesOf(double total)
    {
        List<Parse> parses = new(found.Count);
        foreach (Parse parse in found)
        {
            int same = parses.FindIndex(other => IsSame(parse, other));
            if (same >= 0)
                parses[same] = parses[same] with { Weight = parses[same].Weight + (parse.Weight / total) };
            else
                parses.Add(parse with { Weight = parse.Weight / total });
        }

        return Likeliest.First(parses, parse => parse.Weight);
    }

    /// <summary>An unlisted stem is another stem if it has other letters.</summary>
    private bool IsSame(Parse first, Parse second)
    {
        if (!first.HasChain(second.Chain))
            return false;
        int head = model.Inventory.HeadOf(first.Chain);
        return !model.Inventory[first.Chain[head]].IsUnlistedStem || first.Pieces[head] == second.Pieces[head];
    }
}
