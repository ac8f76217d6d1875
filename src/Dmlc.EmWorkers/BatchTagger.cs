using Dmlc.Formats;
using Dmlc.Protocol;
using Dmlc.Readers;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;
using Dmlc.Writing;
using Google.Protobuf;

namespace Dmlc.EmWorkers;

/// <summary>Tags batches with one model, by the same code as <c>dmlc tag</c>. Threads may share it.</summary>
internal sealed class BatchTagger(TextTagging tagging)
{
    /// <summary>Batches come file by file, and the parser of prose takes time to make.</summary>
    private volatile BuiltParser? lastParser;

    public static BatchTagger Open(TaggerSetup setup) => new(TaggingCodec.Decode(setup));

    public TaggedBatch Tag(TextBatch sent)
    {
        TextBatch batch = Release030.Updated(sent);
        SentenceFormat format = FormatTable.Text(batch.FormatName);
        BlockParser parser = ParserOf(format, batch);
        using var output = new MemoryStream();
        var trace = Trace.Read(new BinaryInput(batch.Trace.Memory), batch.File, parser);
        var file = new TaggedFile(trace, format, tagging.Output, output);
        string fault = "";
        try
        {
            IBlockWorker writer = tagging.Model.Morphology.NewWriter(tagging.Model, file);
            var text = new TextBlock();
            foreach (Block block in batch.Blocks)
            {
                TaggingCodec.Decode(block, batch.File, text);
                parser.Parse(text);
                writer.Process(text);
                writer.Finish(text);
            }
        }
        catch (InputException error)
        {
            fault = error.Message;
        }

        return new TaggedBatch
        {
            Output = UnsafeByteOperations.UnsafeWrap(output.GetBuffer().AsMemory(0, (int)output.Length)),
            Tokens = file.Tokens,
            GuessedTokens = file.GuessedTokens,
            Fault = fault,
        };
    }

    private BlockParser ParserOf(SentenceFormat format, TextBatch batch)
    {
        if (lastParser is { } last && last.Format == format && last.Sample == batch.Sample)
            return last.Parser;
        var setup = new ParserSetup(batch.File, batch.Sample.ToByteArray(), tagging.Reading, () =>
            tagging.Model.KnownWords
        );
        BlockParser parser = format.NewParser(setup);
        lastParser = new BuiltParser(format, batch.Sample, parser);
        return parser;
    }

    private sealed record BuiltParser(SentenceFormat Format, ByteString Sample, BlockParser Parser);
}
