using Dmlc.Documents;

namespace Dmlc.Cli.Review;

/// <summary>Something was changed elsewhere since the tab that now changes it was shown it.</summary>
internal sealed class ChangedElsewhereException(string message) : Exception(message);

/// <summary>All that the user has said in a review, as its files have it. It serves one request at a time.</summary>
internal sealed class Notebook(ReviewFiles files, ReadOptions reading)
{
    public AnswerBook Answers { get; } = new(files.Answers, reading);

    public ApprovalBook Approved { get; } = new(files.Approved);

    public Approvals Approvals => Approved.All;

    public ReviewNotes Notes { get; private set; } = new([], []);

    public Lessons Lessons => new(Answers.Table, Approvals);

    /// <summary>Takes in what an editor or another review has written.</summary>
    public void Refresh()
    {
        Notes = ReviewNotes.Load(files.Notes);
        Answers.Refresh();
        Approved.Refresh();
    }

    /// <summary>Runs a change on what the files hold now, while no other review can write them.</summary>
    public void Change(Action change)
    {
        using IDisposable alone = files.Lock();
        Refresh();
        change();
    }

    public void Keep(ReviewNotes changed)
    {
        changed.Save(files.Notes);
        Notes = changed;
    }
}
