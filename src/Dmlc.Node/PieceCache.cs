using Dmlc.Node.Files;
using Dmlc.Partitions;
using Dmlc.Protocol;

namespace Dmlc.Node;

/// <summary>What a worker has read of one job's text. It does one thing at a time.</summary>
internal sealed class PieceCache(WorkerResources worker, CancellationToken over) : IDisposable
{
    private readonly SemaphoreSlim turn = new(1);
    private readonly List<ReadPieces> all = [];
    private readonly Dictionary<int, ReadPieces> byPiece = [];
    private readonly FileStamps stamps = new(worker.CountProgress);
    private (long Blob, SharedFiles? Files) plan;
    private WordIds? wordIds;

    public Task<StepResult> AnswerAsync(ReadText request, int[] pieces) =>
        InTurnAsync(request.Plan, async files =>
        {
            if (!files.AreListed)
            {
                FileList seen = await FileWork.RunAsync(files.List, over).ConfigureAwait(false);
                var own = new SeenFiles { Files = seen, Nodes = { worker.Blobs.Address } };
                return new StepResult { Listings = { own } };
            }

            ReadPieces Read() => files.ReadFirst(pieces, worker.Scratch, worker.Threads, over);
            ReadPieces read = await KeepAsync(Read).ConfigureAwait(false);
            return new StepResult { Pieces = await worker.Compute.RunAsync(read.Describe).ConfigureAwait(false) };
        });

    /// <summary>A share of the text. A piece that another worker read first is read here now.</summary>
    public Task<Partition> PartitionAsync(TextView text, Share share) =>
        InTurnAsync(text.Plan, async files =>
        {
            ReadPieces ReadAgain() => files.Read([share.Piece], worker.Scratch, worker.Threads, over);
            if (!byPiece.ContainsKey(share.Piece))
                await KeepAsync(ReadAgain).ConfigureAwait(false);
            ReadPieces read = byPiece[share.Piece];
            if (!read.Match(share))
                throw new IOException("The text has changed since the job began, or differs on this worker.");
            if (!read.IsRenumbered)
                await RenumberAsync(read, text.Words).ConfigureAwait(false);
            return read.PartitionOf(share, worker.Scratch);
        });

    public void Dispose()
    {
        all.ForEach(read => read.Dispose());
        turn.Dispose();
    }

    private async Task RenumberAsync(ReadPieces read, Blob words)
    {
        if (wordIds is null)
        {
            TextWords sent = await worker.Blobs.OpenAsync(words, TextWords.Parser, over).ConfigureAwait(false);
            wordIds = await worker.Compute.RunAsync(() => new WordIds(sent)).ConfigureAwait(false);
        }

        await worker.Compute.RunAsync(() => read.Renumber(wordIds)).ConfigureAwait(false);
    }

    private async Task<ReadPieces> KeepAsync(Func<ReadPieces> reading)
    {
        ReadPieces read = await FileWork.RunAsync(reading, over).ConfigureAwait(false);
        all.Add(read);
        foreach (int piece in read.Ids)
            byPiece[piece] = read;
        return read;
    }

    private async Task<T> InTurnAsync<T>(Blob wantedPlan, Func<SharedFiles, Task<T>> work)
    {
        await turn.WaitAsync(over).ConfigureAwait(false);
        try
        {
            if (plan.Files is null || plan.Blob != wantedPlan.Id)
            {
                TextPlan opened = await worker.Blobs.OpenAsync(wantedPlan, TextPlan.Parser, over).ConfigureAwait(false);
                plan = (wantedPlan.Id, new SharedFiles(opened, worker.TextFolders, stamps, worker.CountProgress));
            }

            return await work(plan.Files).ConfigureAwait(false);
        }
        finally
        {
            turn.Release();
        }
    }
}
