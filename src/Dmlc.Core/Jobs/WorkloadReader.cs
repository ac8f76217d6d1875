using Dmlc.Dictionaries;
using Dmlc.Evaluation;
using Dmlc.Minimization;
using Dmlc.Readers;
using Dmlc.Settings;
using Dmlc.Storage;
using Dmlc.Text;
using Dmlc.Text.Prose;
using Dmlc.Training;

namespace Dmlc.Jobs;

/// <summary>Reads all the files of a request, for the tool and for the coordinator's form alike.</summary>
/// <param name="request">What to read.</param>
/// <param name="cancellation">Stops the reading.</param>
internal sealed class WorkloadReader(TrainingRequest request, CancellationToken cancellation)
{
    /// <summary>Told how many tokens have been read, and what share of the text that is.</summary>
    public Action<long, double>? OnProgress { get; init; }

    /// <summary>Whether the user could give tagged text, and so should hear of any that is not used.</summary>
    public bool MayLearnFromTags { get; init; } = true;

    private TrainingFiles Files => request.Files;

    private ReadOptions Reading => request.Options.Reading with { Cancellation = cancellation };

    /// <summary>Reads the raw text, while another thread reads the dictionary.</summary>
    public Workload Read()
    {
        if (Files.Texts.Length == 0)
            return ReadTaggedAlone();
        var evidence = new Lazy<TrainingJob>(ReadAllButText);
        var known = new Lazy<KnownWords>(() => new KnownWords(evidence.Value.WordsToSplitBy()));
        if (request.Options.ThreadCount > 1)
            StartReading(evidence);
        else
            _ = evidence.Value;

        // The check waits for the dictionary, and so is made only once the first file has been read.
        RawTextCheck? check = null;
        void Check(SentenceSource source)
        {
            check ??= new RawTextCheck(evidence.Value.Tokens, MayLearnFromTags ? evidence.Value.TaggedFiles : null);
            check.Check(source);
        }

        Scratch scratch = request.Options.NewScratch();
        ReadOptions reading = Reading with { OnProgress = OnProgress };
        int threads = request.Options.ThreadCount;
        Corpus corpus = CorpusBuilder.Read(
            Files.Texts,
            reading,
            () => known.Value,
            scratch,
            threads,
            cancellation,
            Check
        );
        return corpus.DisposedOnFailure(() =>
        {
            check?.Finish(Reading.Notice);
            return new Workload(Finished(evidence.Value) with { Vocabulary = corpus.Vocabulary }, corpus, scratch);
        });
    }

    /// <summary>A workload with an empty text, which the workers of a cluster are to read.</summary>
    public Workload ReadWithoutText() => new(Finished(ReadAllButText()), Corpus.Empty(), request.Options.NewScratch());

    /// <summary>With no raw text, the words of the tagged sentences are the text.</summary>
    private Workload ReadTaggedAlone()
    {
        TrainingJob job = ReadAllButText();
        if (job.Tokens != TokenKind.Word)
            throw new InputException("There is no text to learn from. Name the analyser's output with all readings.");
        Scratch scratch = request.Options.NewScratch();
        Corpus corpus = CorpusBuilder.From(
            job.Options.TaggedSentences.Select(sentence => sentence.Words),
            scratch,
            cancellation
        );
        return new Workload(Finished(job) with { Vocabulary = corpus.Vocabulary }, corpus, scratch);
    }

    private static void StartReading(Lazy<TrainingJob> evidence)
    {
        void Read()
        {
            try
            {
                _ = evidence.Value;
            }
            catch (Exception)
            {
                // Lazy keeps the exception for the thread that needs the value.
            }
        }

        new Thread(Read) { IsBackground = true }.Start();
    }

    private TrainingJob ReadAllButText()
    {
        EntryTable? answers = AnswerFiles.Load(Files.Answers, Reading);
        TagRenaming? renaming = TagRenaming.For(Reading);
        EntryTable? dictionary = ReadDictionary(renaming);
        TaggedSentence[] tagged = Files.Tagged.Length == 0 ? [] : ReadTagged(renaming, dictionary);
        DictionaryReader.WarnOfUnusedNames(renaming, Reading);

        TrainingOptions options = request.Options with
        {
            Answers = answers is null ? null : new TagDictionary(answers),
            TaggedSentences = tagged,
        };
        TrainingJob job = Evidence.Join(dictionary, options);
        if (Files.Weights is { } weights)
            job = job with { LabelWeights = LabelWeight.Read(weights, Reading.Encoding, TagsOf(job)) };
        if (Files.Gold.Length == 0 || job.Tokens != TokenKind.Word)
            return job;
        return Evidence.WithGold(job, [.. GoldText.Read(Files.Gold, BesideRawText(dictionary))]);
    }

    private ReadOptions BesideRawText(EntryTable? dictionary) =>
        TaggedText.BesideRawText(Reading).Knowing(() => dictionary?.KnownWords ?? new KnownWords());

    private static string[] TagsOf(TrainingJob job) =>
        job.Dictionary is null ? [] : TaggedExamples.Extend(job.Dictionary, job.Options.TaggedSentences, job).TagNames;

    private EntryTable? ReadDictionary(TagRenaming? renaming)
    {
        if (Files.Dictionaries.Length == 0)
            return null;
        return DictionaryReader.ReadAll(LexiconFiles.OpenAll(Files.Dictionaries, Reading), Reading, renaming);
    }

    private TaggedSentence[] ReadTagged(TagRenaming? renaming, EntryTable? dictionary)
    {
        var text = new TaggedText(BesideRawText(dictionary))
        {
            Renaming = renaming,
            TakesUnits = dictionary is null,
            TakesGlossesAlone = true,
        };
        TaggedSentence[] sentences = [.. text.Read(Files.Tagged)];
        TaggedFileFacts? other = sentences
            .Select(sentence => sentence.File)
            .FirstOrDefault(file => file!.Format.Tokens != sentences[0].File!.Format.Tokens);
        return other is null
            ? sentences
            : throw new InputException(
                other.Name,
                "an analyser's output and other text cannot be mixed. Train on one kind."
            );
    }

    /// <summary>Approvals come last, since their words and tags are those that the other files gave the page.</summary>
    private TrainingJob Finished(TrainingJob job) =>
        Files.Approved.Length == 0 ? Checked(job) : Checked(job).With(ApprovalFile.Load(Files.Approved));

    /// <summary>
    /// Refuses the options that only a text of words can use. A missing dictionary is reported first.
    /// </summary>
    private TrainingJob Checked(TrainingJob job)
    {
        if (job.Tokens == TokenKind.Word)
            return job;
        string orDictionary = $"If the text is not analysed, add {Setting.Dictionary} FILE.";
        if ((job.Options.PunctuationTag ?? job.Options.NumberTag) is not null)
        {
            throw new InputException(
                "An analyser's output brings its own tags for punctuation and numbers. "
                    + $"Leave out {Setting.PunctuationTag} and {Setting.NumberTag}. {orDictionary}"
            );
        }

        if (Files.Gold.Length > 0)
        {
            throw new InputException(
                $"{Setting.Gold} does not apply to an analyser's output. Score its model with dmlc eval. {orDictionary}"
            );
        }

        return job;
    }
}
