using Dmlc.Documents;

namespace Dmlc.Approving;

/// <summary>Finds the sentences of approvals again after a text has been renamed, or a typo in it mended.</summary>
internal sealed class StrayApprovals(WorkText text, Approvals approvals)
{
    /// <summary>A file that has this share of a missing file's approved sentences is that file.</summary>
    private const double ShareOfSameFile = 0.6;

    /// <summary>A sentence that keeps this share of another's words, in their places, is that sentence.</summary>
    private const double ShareOfSameSentence = 0.7;

    private readonly HashSet<SentenceKey> present = [.. text.Sentences.Select(sentence => sentence.Key)];

    /// <summary>Those whose sentences the texts lack. If the texts are cut short, nothing can be said.</summary>
    public IEnumerable<ApprovedSentence> All =>
        approvals.Sentences.Where(sentence => !text.IsCut && !present.Contains(sentence.Key));

    /// <summary>The changes that move each one that is found. They take it back from its old place.</summary>
    public List<ApprovedSentence> Moves()
    {
        List<ApprovedSentence> moves = [];
        foreach (IGrouping<string, ApprovedSentence> ofFile in All.GroupBy(sentence => sentence.Key.Text))
        {
            string? file = PresentNameOf(ofFile.Key, [.. ofFile]);
            List<WorkSentence> free = [.. text.Sentences.Where(one => one.Key.Text == file && IsFree(one))];
            foreach (ApprovedSentence stray in ofFile)
            {
                WorkSentence? same = free.Find(one => one.Key == stray.Key with { Text = one.Key.Text });
                if ((same ?? MostAlike(stray, free)) is not { } found)
                    continue;
                Approval?[] kept = same is null ? OfSharedWords(stray, found.Words) : stray.On(found.Words);
                moves.Add(stray with { OfWords = new Approval?[stray.Words.Length] });
                moves.Add(new ApprovedSentence(found.Key, found.Words, kept, found.Translations));
                free.Remove(found);
            }
        }

        return moves;
    }

    /// <summary>How many words two sentences have in common at their starts, and then at their ends.</summary>
    private static (int AtStart, int AtEnd) SharedEnds(string[] one, string[] other)
    {
        int atStart = one.AsSpan().CommonPrefixLength(other);
        int atEnd = 0;
        while (atStart + atEnd < Math.Min(one.Length, other.Length) && one[^(atEnd + 1)] == other[^(atEnd + 1)])
            atEnd++;
        return (atStart, atEnd);
    }

    private static Approval?[] OfSharedWords(ApprovedSentence stray, string[] words)
    {
        (int atStart, int atEnd) = SharedEnds(stray.Words, words);
        var changed = new Approval?[words.Length - atStart - atEnd];
        return [.. stray.OfWords[..atStart], .. changed, .. stray.OfWords[^atEnd..]];
    }

    /// <summary>Null unless just one sentence is alike enough.</summary>
    private static WorkSentence? MostAlike(ApprovedSentence stray, List<WorkSentence> sentences)
    {
        bool IsAlike(WorkSentence sentence)
        {
            (int atStart, int atEnd) = SharedEnds(stray.Words, sentence.Words);
            return atStart + atEnd >= ShareOfSameSentence * Math.Max(stray.Words.Length, sentence.Words.Length);
        }

        return sentences.FindAll(IsAlike) is [var only] ? only : null;
    }

    private bool IsFree(WorkSentence sentence) => approvals.Find(sentence.Key) is not { Count: > 0 };

    private string? PresentNameOf(string file, ApprovedSentence[] strays)
    {
        string[] files = [.. present.Select(key => key.Text).Distinct()];
        if (files.Contains(file))
            return file;
        bool HasThem(string other) =>
            strays.Count(stray => present.Contains(stray.Key with { Text = other })) >= ShareOfSameFile * strays.Length;
        IEnumerable<string> untouched = files.Except(approvals.Sentences.Select(sentence => sentence.Key.Text));
        return untouched.Where(HasThem).ToArray() is [var only] ? only : null;
    }
}
