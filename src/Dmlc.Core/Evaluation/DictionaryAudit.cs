using Dmlc.Tagging;

namespace Dmlc;

/// <summary>
/// Where work on the dictionary pays most. Each list starts with the words that have most tokens in the training text.
/// </summary>
public sealed class DictionaryAudit
{
    private const double DoubtedShare = 0.02;
    private const double LikelyShare = 0.2;
    private const int FewestTokens = 3;

    internal DictionaryAudit(Model model, int rows)
        : this(model, rows, word => RowsOf(model, word)) { }

    /// <summary>The same, with the rows of each word from elsewhere. They have the largest share first.</summary>
    internal DictionaryAudit(Model model, int rows, Func<int, IEnumerable<AuditRow>> rowsOf)
    {
        long[] counts = model.Summary.WordCounts;
        int[] byCount = [.. Enumerable.Range(0, counts.Length).OrderByDescending(word => counts[word])];
        bool CanBeJudged(int word) => model.Words.IsListed(word) && counts[word] >= FewestTokens;
        IEnumerable<AuditRow> DoubtedRows(int word) =>
            rowsOf(word).Skip(1).Where(row => row.Share < DoubtedShare).Reverse();
        IEnumerable<AuditRow> LikelyRows(int word) =>
            rowsOf(word).Where((row, rank) => rank == 0 || row.Share >= LikelyShare);

        Doubted = [.. byCount.Where(CanBeJudged).SelectMany(DoubtedRows).Take(rows)];
        Unknown = [.. byCount.Where(word => !model.Words.IsListed(word)).SelectMany(LikelyRows).Take(rows)];
    }

    /// <summary>Listed entries that the model all but never uses.</summary>
    public IReadOnlyList<AuditRow> Doubted { get; }

    /// <summary>Words that the dictionary lacks, with their likely tags.</summary>
    public IReadOnlyList<AuditRow> Unknown { get; }

    /// <summary>A word's entries, likeliest first.</summary>
    private static IEnumerable<AuditRow> RowsOf(Model model, int word)
    {
        float[] expected = model.ExpectedCounts(word);
        double sum = Math.Max(expected.Sum(), double.Epsilon);
        string spelling = model.Words.Spellings.Text(word);
        AuditRow Row(float count, int i) =>
            new(spelling, model.Tags[model.Words.Entries[word][i]], model.Summary.WordCounts[word], count / sum);
        return expected.Select(Row).OrderByDescending(row => row.Share);
    }
}

/// <summary>A word and a tag that are worth a look.</summary>
public sealed class AuditRow
{
    internal AuditRow(string word, string tag, long tokens, double share) =>
        (Word, Tag, Tokens, Share) = (word, tag, tokens, share);

    /// <summary>The word.</summary>
    public string Word { get; }

    /// <summary>The tag.</summary>
    public string Tag { get; }

    /// <summary>How many tokens the word has in the training text.</summary>
    public long Tokens { get; }

    /// <summary>The share of them, from 0 to 1, that the model gives this tag.</summary>
    public double Share { get; }
}
