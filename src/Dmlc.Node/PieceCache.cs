using Dmlc.Node.Files;
using Dmlc.Partitions;
using Dmlc.Protocol;
using Google.Protobuf;

namespace Dmlc.Node;

/// <summary>What a worker has read of one job's text. It does one thing at a time.</summary>
internal sealed class PieceCache(WorkerResources worker, CancellationToken over) : IDisposable
{
    private readonly SemaphoreSlim turn = new(1);
    private readonly List<ReadPieces> all = [];
    private readonly Dictionary<int, ReadPieces> byPiece = [];
    private (long Blob, SharedFiles? Files) plan;
    private ByteString? allWords;

    public Task<StepResult> AnswerAsync(ReadText request) =>
        InTurnAsync(request.Plan, async files =>
        {
            var result = new StepResult { Node = worker.Blobs.Address };
            if (files.AreListed)
            {
                ReadPieces read = await ReadAsync(files, request.Pieces).ConfigureAwait(false);
                result.Pieces = await worker.Compute.RunAsync(read.Describe).ConfigureAwait(false);
            }
            else
            {
                result.Files = await FileWork.RunAsync(files.List, over).ConfigureAwait(false);
            }

            return result;
        });

    /// <summary>A share of the text. A piece that another worker read first is read here now.</summary>
    public Task<Partition> PartitionAsync(TextView text, Share share) =>
        InTurnAsync(text.Plan, async files =>
        {
            if (!byPiece.ContainsKey(share.Piece))
                await ReadAsync(files, [share.Piece]).ConfigureAwait(false);
            ReadPieces read = byPiece[share.Piece];
            if (!read.Match(share))
                throw new IOException("The text has changed since the job began, or differs on this worker.");
            if (!read.IsRenumbered)
            {
                allWords ??= await worker.Blobs.OpenAsync(text.Words, () => { }, over).ConfigureAwait(false);
                await worker.Compute.RunAsync(() => read.Renumber(allWords)).ConfigureAwait(false);
            }

            return read.PartitionOf(share, worker.Scratch);
        });

    public void Dispose()
    {
        all.ForEach(read => read.Dispose());
        turn.Dispose();
    }

    private async Task<ReadPieces> ReadAsync(SharedFiles files, IReadOnlyList<int> pieces)
    {
        ReadPieces Read() => files.Read(pieces, worker.Scratch, worker.Threads, over);
        ReadPieces read = await FileWork.RunAsync(Read, over).ConfigureAwait(false);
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
                plan = (wantedPlan.Id, new SharedFiles(opened, worker.TextFolders, worker.CountProgress));
            }

            return await work(plan.Files).ConfigureAwait(false);
        }
        finally
        {
            turn.Release();
        }
    }
}
