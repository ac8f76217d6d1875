using Dmlc.Grammars;
using Dmlc.Lexical;
using Dmlc.Lexical.Contexts;
using Dmlc.Lexical.Guessing;
using Dmlc.Lexical.Inflection;
using Dmlc.Lexical.Signals;
using Dmlc.Lexical.Spelling;
using Dmlc.Partitions;
using Dmlc.Storage;
using Dmlc.Training.WordTasks;
using Google.Protobuf;
using Kind = Dmlc.Protocol.WordTaskRequest.TaskOneofCase;

namespace Dmlc.Protocol;

/// <summary>Word tasks and their results on the wire, each as a <see cref="Parcel"/>.</summary>
internal static class WordTaskCodec
{
    public static ByteString Encode(WordTask task)
    {
        var parcel = new Parcel.Writer();
        StudySetup Setup(WordStudy study) => StudyCodec.Encode(study, parcel);
        WordTaskRequest request = task switch
        {
            InflectionTask inflection => new() { Study = Setup(inflection.Study), Inflection = new() },
            CandidatesTask choice => new() { Study = Setup(choice.Study), Candidates = Encode(choice, parcel) },
            SharesTask shares => new() { Study = Setup(shares.Study), Shares = Encode(shares, parcel) },
            _ => throw NoWireForm(task),
        };
        return parcel.Close(request);
    }

    public static WordTask Decode(ByteString content, WordThreads threads)
    {
        var parcel = new Parcel(content);
        WordTaskRequest request = parcel.Message(WordTaskRequest.Parser);
        WordStudy study = StudyCodec.Decode(request.Study, parcel, threads);
        return request.TaskCase switch
        {
            Kind.Inflection => new InflectionTask(study),
            Kind.Candidates => Decode(request.Candidates, study, parcel),
            Kind.Shares => Decode(request.Shares, study, parcel),
            _ => throw new NotSupportedException("A word task is unknown to this release."),
        };
    }

    /// <summary>Does an encoded task, and gives its encoded result.</summary>
    public static ByteString Answer(ByteString request, WordThreads threads, Action<int, int>? onStep = null)
    {
        var parcel = new Parcel.Writer();
        WordTask asked = Decode(request, threads);
        asked.OnStep = onStep;
        WordTaskReply reply = asked switch
        {
            InflectionTask task => new() { Inflection = Encode(task.Run(), parcel) },
            CandidatesTask task => new() { Candidates = Encode(task.Run(), parcel) },
            SharesTask task => new() { Shares = Encode(task.Run(), parcel) },
            var task => throw NoWireForm(task),
        };
        return parcel.Close(reply);
    }

    /// <summary>Reads the <see cref="Answer"/> to a task, whose words it refers to.</summary>
    public static TResult ResultOf<TResult>(WordTask<TResult> task, ByteString answer)
    {
        var parcel = new Parcel(answer);
        WordTaskReply reply = parcel.Message(WordTaskReply.Parser);
        object result = task switch
        {
            InflectionTask inflection => Decode(reply.Inflection, inflection.Study.Lexicon.Words, parcel),
            CandidatesTask => Decode(reply.Candidates, parcel),
            SharesTask shares => Decode(reply.Shares, shares.Words.TagCount, parcel),
            _ => throw NoWireForm(task),
        };
        return (TResult)result;
    }

    private static InflectionReply Encode((Inflections Rules, HeadwordShares Headwords) result, Parcel.Writer parcel) =>
        new() { Rules = parcel.Attach(result.Rules.Write), Headwords = Encode(result.Headwords, parcel) };

    private static (Inflections, HeadwordShares) Decode(InflectionReply reply, WordList words, Parcel parcel) =>
        (Inflections.Read(parcel.Open(reply.Rules), words), DecodeHeadwords(reply.Headwords, parcel));

    private static CandidatesRequest Encode(CandidatesTask task, Parcel.Writer parcel) =>
        new()
        {
            Kinds = parcel.Attach(output => task.Kinds.Write(output, task.Study.Lexicon.Tags.Length)),
            Headwords = Encode(task.Headwords, parcel),
            Limit = task.Limit is null ? null : parcel.Attach(task.Limit.WriteAny),
        };

    private static CandidatesTask Decode(CandidatesRequest request, WordStudy study, Parcel parcel)
    {
        int tagCount = study.Lexicon.Tags.Length;
        var kinds = KindTags.Read(parcel.Open(request.Kinds), tagCount);
        TagGuesser? limit = request.Limit is null
            ? null
            : Guessers.ReadAny(parcel.Open(request.Limit), TagGuesser.CurrentVersion, tagCount);
        return new CandidatesTask(study, kinds, DecodeHeadwords(request.Headwords, parcel), limit);
    }

    private static CandidatesReply Encode(StartingTags result, Parcel.Writer parcel) =>
        new()
        {
            Candidates = parcel.Attach(result.Candidates, result.Weights),
            Spelling = parcel.Attach(result.Spelling),
        };

    private static StartingTags Decode(CandidatesReply reply, Parcel parcel)
    {
        (TagSets candidates, double[] weights) = parcel.Entries(reply.Candidates);
        return new StartingTags(candidates, weights, parcel.Array<double>(reply.Spelling));
    }

    private static SharesRequest Encode(SharesTask task, Parcel.Writer parcel) =>
        new()
        {
            Candidates = parcel.Attach(task.Words.Candidates, task.Words.Weights),
            Headwords = Encode(task.Words.Headwords, parcel),
            Contexts = Encode(task.Contexts.Rows, parcel),
            FirstSpelling = parcel.Attach(task.FirstSpelling),
            ShortRun = parcel.Attach(task.ShortRun),
            Examples = parcel.Attach(task.Examples),
        };

    private static SharesTask Decode(SharesRequest request, WordStudy study, Parcel parcel)
    {
        (TagSets candidates, double[] weights) = parcel.Entries(request.Candidates);
        var words = new WordEvidence(study.Lexicon, candidates, weights, study.Threads)
        {
            Headwords = DecodeHeadwords(request.Headwords, parcel),
        };
        return new SharesTask(study, words, new WordContexts(Decode(request.Contexts, parcel)))
        {
            FirstSpelling = parcel.Array<double>(request.FirstSpelling),
            ShortRun = parcel.Array<double>(request.ShortRun),
            Examples = parcel.Array<double>(request.Examples),
        };
    }

    private static SharesReply Encode((double[] Shares, SpellingModel Spelling) result, Parcel.Writer parcel) =>
        new() { Shares = parcel.Attach(result.Shares), Spelling = parcel.Attach(result.Spelling.Write) };

    private static (double[], SpellingModel) Decode(SharesReply reply, int tagCount, Parcel parcel) =>
        (parcel.Array<double>(reply.Shares), SpellingModel.Read(parcel.Open(reply.Spelling), tagCount));

    private static TagValues Encode(HeadwordShares headwords, Parcel.Writer parcel) =>
        parcel.Attach(headwords.Tags, headwords.Shares);

    private static HeadwordShares DecodeHeadwords(TagValues headwords, Parcel parcel)
    {
        (TagSets tags, double[] shares) = parcel.Entries(headwords);
        return new HeadwordShares(tags, shares);
    }

    private static ContextRows Encode(CountRows rows, Parcel.Writer parcel) =>
        new()
        {
            ColumnCount = rows.ColumnCount,
            Offsets = parcel.Attach(rows.Offsets),
            Cells = parcel.Attach(output => output.Array(rows.UsedCells)),
        };

    private static CountRows Decode(ContextRows rows, Parcel parcel) =>
        new(rows.ColumnCount, parcel.Array<int>(rows.Offsets), parcel.Array<Cell>(rows.Cells));

    private static NotSupportedException NoWireForm(WordTask task) => new($"{task.GetType().Name} has no wire form.");
}
