using System.Text;
using Dmlc.Lexical;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;

namespace Dmlc.Analyses;

/// <summary>What apertium-tagger's flags ask for.</summary>
internal sealed record StreamOptions(bool ShowsForm = false, bool ListsAll = false, bool MarksAmbiguous = false, bool FlushesAtNul = false);

/// <summary>A unit's column of the lattice, and for each of its tags the unit as it is written if that tag wins.</summary>
internal sealed record UnitChoices(int[] Tags, float[] Emissions, byte[][] Outputs);

/// <summary>Works out the choices of each distinct unit once. It forgets them all when it grows large.</summary>
internal sealed class UnitCache(Model model, StreamOptions options)
{
    private const int MostUnits = 1 << 17;

    private readonly Dictionary<string, int> tagIds = model.Tags.Index().ToDictionary(tag => tag.Item, tag => tag.Index);
    private readonly WordTable units = new(1 << 12, bytesEach: 64);
    private readonly List<UnitChoices> choices = [];
    private readonly Guess guess = new();

    public UnitChoices this[ReadOnlySpan<byte> unit]
    {
        get
        {
            if (choices.Count == MostUnits)
            {
                units.Clear();
                choices.Clear();
            }
            int id = units.Add(unit);
            if (id == choices.Count)
                choices.Add(Work(Encoding.UTF8.GetString(unit)));
            return choices[id];
        }
    }

    private UnitChoices Work(string text)
    {
        LexicalUnit unit = LexicalUnit.Parse(text), composed = LexicalUnit.Parse(Normalization.Compose(text));
        int word = model.Words.Words.Find(Normalization.Compose(text)) is >= 0 and var named ? named : model.Words.Words.Find(composed.Form);
        var readings = model.Paradigms!.Readings(composed);

        // A coarse tag that training never saw stands in the lattice as its first part, or else gives way to those it saw.
        int TagOf(string coarse) => tagIds.GetValueOrDefault(coarse, tagIds.GetValueOrDefault(coarse.Split('+')[0], -1));
        var known = readings.Select(reading => (Tag: TagOf(reading.Coarse), reading.Weight, reading.Analysis))
            .Where(reading => reading.Tag >= 0).OrderBy(reading => reading.Tag).ThenByDescending(reading => reading.Weight).DistinctBy(reading => reading.Tag).ToList();
        if (known.Count == 0)
            return Unconstrained(composed.Form, word, Output(unit, readings.Length == 0 ? -1 : readings.MaxBy(reading => reading.Weight).Analysis));

        bool wasSeen = word >= 0 && known.TrueForAll(reading => model.Words.Entries.Find(word, reading.Tag) >= 0);
        return new UnitChoices(
            [.. known.Select(reading => reading.Tag)],
            [.. known.Select(reading => wasSeen ? model.Emissions[model.Words.Entries.Find(word, reading.Tag)] : (float)(Model.UnseenWord * reading.Weight))],
            [.. known.Select(reading => Output(unit, reading.Analysis))]);
    }

    /// <summary>A unit whose output is settled, but whose tag still matters to its neighbours.</summary>
    private UnitChoices Unconstrained(string form, int word, byte[] output)
    {
        if (word >= 0)
            return new UnitChoices(model.Words.Entries[word].ToArray(), model.Words.Entries.Of(model.Emissions, word).ToArray(), [.. Enumerable.Repeat(output, model.Words.Entries.Width(word))]);
        model.Guesser.Guess(form.Length > 0 ? form : " ", 1, model.Words, guess);
        int[] tags = guess.Tags.ToArray();
        return new UnitChoices(tags, [.. guess.Shares.ToArray().Select(share => (float)(Model.UnseenWord * share))], [.. tags.Select(_ => output)]);
    }

    private byte[] Output(LexicalUnit unit, int chosen)
    {
        IEnumerable<string> parts = [chosen < 0 ? "*" + unit.Form : unit.Analyses[chosen].Text];
        if (options.ListsAll)
            parts = parts.Concat(unit.Analyses.Where((_, index) => index != chosen).Select(analysis => analysis.Text));
        if (options.ListsAll || options.ShowsForm)
            parts = parts.Prepend(unit.Form);
        return Encoding.UTF8.GetBytes($"^{(options.MarksAmbiguous && unit.Analyses.Length > 1 ? "=" : "")}{string.Join('/', parts)}$");
    }
}
