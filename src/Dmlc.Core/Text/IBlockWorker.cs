namespace Dmlc.Text;

/// <summary>One thread's share of the work on a text.</summary>
internal interface IBlockWorker
{
    /// <summary>Works on a parsed block, while other threads work on others.</summary>
    void Process(TextBlock block);

    /// <summary>Hands on the result. Blocks are finished one at a time, in the order of the text.</summary>
    void Finish(TextBlock block);
}
