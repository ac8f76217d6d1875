using System.Collections.Concurrent;
using System.Text;
using Dmlc.Asking;
using Dmlc.Evaluation;
using Dmlc.Input;
using Dmlc.Input.Packing;
using Dmlc.ModelFiles;
using Dmlc.Readers;
using Dmlc.Storage;
using Dmlc.Tagging;
using Dmlc.Text;
using Dmlc.Text.Prose;
using Dmlc.Writing;

namespace Dmlc;

/// <summary>A trained tagger. It is immutable, and safe to share between threads.</summary>
public sealed class Tagger
{
    /// <summary>How many sentences <see cref="TagAll"/> reads ahead.</summary>
    private const int SentencesAtOnce = 1024;

    private readonly ConcurrentBag<BlockTagger> idle = [];

    internal Tagger(Model model, Coverage? coverage = null) => (Model, Coverage) = (model, coverage);

    /// <summary>Every tag that it can give.</summary>
    public IReadOnlyList<string> Tags => Array.AsReadOnly(Model.Tags);

    /// <summary>
    /// How well the dictionary fitted the training text. It is null unless this tagger came straight from
    /// <see cref="Trainer"/>.
    /// </summary>
    public Coverage? Coverage { get; }

    internal Model Model { get; }

    /// <summary>Reads a model file.</summary>
    /// <exception cref="InputException">The file is missing, damaged, or from a later release.</exception>
    public static Tagger Load(string path) => new(ModelFile.Load(path));

    /// <summary>Reads a model from a stream, and leaves the stream open just after it.</summary>
    /// <exception cref="InputException">The model is damaged, or from a later release.</exception>
    public static Tagger Load(Stream stream) => new(ModelFile.Read(BorrowedStream.Name, stream));

    /// <summary>Writes the model file. An earlier file at that path stays whole until the new one is.</summary>
    public void Save(string path) => AtomicFile.Write(path, Save);

    /// <summary>Writes the model to a stream, which it leaves open.</summary>
    public void Save(Stream stream) => ModelFile.Write(Model, stream);

    /// <summary>Tags one sentence. Any words will do, known or not.</summary>
    /// <exception cref="ArgumentException">A word is empty.</exception>
    public IReadOnlyList<TaggedWord> Tag(IReadOnlyList<string> sentence)
    {
        RequireWords(sentence);
        BlockTagger tagger = Borrow();
        tagger.Tag(TextBlock.OfSentence(sentence));
        TaggedWord[] tagged = [.. sentence.Select((word, token) => new TaggedWord(word, Model, tagger, token))];
        idle.Add(tagger);
        return TaggedWord.AsSentence(Model, tagged);
    }

    /// <summary>
    /// Tags many sentences on all cores, and gives them back in order. It reads them a thousand or so at a time, as
    /// they are needed.
    /// </summary>
    /// <exception cref="ArgumentException">A word is empty.</exception>
    /// <exception cref="OperationCanceledException">Tagging was cancelled.</exception>
    public IEnumerable<IReadOnlyList<TaggedWord>> TagAll(
        IEnumerable<IReadOnlyList<string>> sentences,
        CancellationToken cancellationToken = default
    )
    {
        // A caller may fill one list again and again.
        string[] Copy(IReadOnlyList<string> sentence)
        {
            cancellationToken.ThrowIfCancellationRequested();
            return [.. sentence];
        }

        foreach (string[][] chunk in sentences.Select(Copy).Chunk(SentencesAtOnce))
        {
            Array.ForEach(chunk, RequireWords);
            var tagged = new IReadOnlyList<TaggedWord>[chunk.Length];
            Parallel.For(0, chunk.Length, new ParallelOptions { CancellationToken = cancellationToken }, index =>
                tagged[index] = Tag(chunk[index])
            );
            foreach (IReadOnlyList<TaggedWord> sentence in tagged)
            {
                cancellationToken.ThrowIfCancellationRequested();
                yield return sentence;
            }
        }
    }

    /// <summary>
    /// Splits running text into sentences and words, as training splits prose, and tags them. Each word has its
    /// <see cref="TaggedWord.Offset"/>.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<TaggedWord>> TagText(string text)
    {
        var block = new TextBlock();
        block.Load(file: "", line: 1, column: 1, Encoding.UTF8.GetBytes(text));
        ReadOnlySpan<byte> sample = block.Text;
        if (sample.Length > ProseParser.SampleBytes)
            sample = sample[..BlockParser.WholeLines(sample[..ProseParser.SampleBytes])];
        ProseParser.Learn(LineKind.Running, Model.KnownWords, sample).Parse(block);
        BlockTagger tagger = Borrow();
        tagger.Tag(block);

        // The block counts bytes of UTF-8, and a string counts units of UTF-16.
        var words = new TaggedWord[block.Words.Count];
        int bytesPassed = 0,
            offset = 0;
        for (int token = 0; token < words.Length; token++)
        {
            Extent word = block.SourceOf(token);
            offset += Encoding.UTF8.GetCharCount(block.Text[bytesPassed..word.Start]);
            bytesPassed = word.Start;
            string written = text.Substring(offset, Encoding.UTF8.GetCharCount(block[word]));
            words[token] = new TaggedWord(written, Model, tagger, token) { Offset = offset };
        }
        idle.Add(tagger);
        return
        [
            .. Enumerable
                .Range(0, block.SentenceEnds.Count)
                .Select(block.Sentence)
                .Select(sentence => TaggedWord.AsSentence(Model, words[sentence.Start..sentence.End])),
        ];
    }

    /// <summary>
    /// Tags files of any text format, and says where each sentence stands. It reads them as they are needed.
    /// </summary>
    /// <param name="textPaths">Files, folders or archives of text.</param>
    /// <param name="options">How the files are read.</param>
    /// <exception cref="InputException">A file cannot be used.</exception>
    public IEnumerable<TracedSentence> TagFiles(IEnumerable<string> textPaths, ReadOptions? options = null)
    {
        var tagger = new BlockTagger(Model, Detail.Candidates);
        HashSet<string> traceNames = [];
        List<string> files = InputPaths.Expand(textPaths, options?.Notice);
        foreach (SentenceSource source in SentenceSource.OpenAll(files, options ?? new(), () => Model.KnownWords))
        {
            var trace = Trace.Start(source.Name, source.Parser, traceNames);
            foreach (TextBlock block in source.Blocks())
            {
                tagger.Tag(block);
                for (int index = 0; index < block.SentenceEnds.Count; index++)
                    yield return new TracedSentence(block, block.Sentence(index), trace, Model, tagger);
                trace.Leave(block);
            }
        }
    }

    /// <summary>
    /// Tags files of any text format on all cores, and writes them as <c>dmlc tag</c> does, in any of its formats.
    /// </summary>
    /// <param name="textPaths">Files, folders or archives of text.</param>
    /// <param name="output">Gets UTF-8, and is left open.</param>
    /// <param name="options">What to write.</param>
    /// <param name="reading">How the files are read.</param>
    /// <param name="cancellationToken">Stops the tagging.</param>
    /// <exception cref="InputException">A file or an option cannot be used.</exception>
    /// <exception cref="OperationCanceledException">Tagging was cancelled.</exception>
    public void WriteTagged(
        IEnumerable<string> textPaths,
        Stream output,
        OutputOptions? options = null,
        ReadOptions? reading = null,
        CancellationToken cancellationToken = default
    )
    {
        var tagging = TextTagging.Of(Model, reading ?? new(), options ?? new());
        using var threads = new LocalTagging(Model, Environment.ProcessorCount, cancellationToken);
        tagging.WriteFiles(textPaths, threads, output);
    }

    /// <summary>
    /// Writes each text as a FLExText, ELAN or Toolbox file of its own, under its name and below one folder.
    /// </summary>
    /// <param name="textPaths">Files or folders of text.</param>
    /// <param name="outputFolder">It is made if it is missing. Each file is replaced atomically.</param>
    /// <param name="options">What to write. They must name one of those three formats.</param>
    /// <param name="reading">How the files are read.</param>
    /// <param name="cancellationToken">Stops the tagging.</param>
    /// <exception cref="InputException">A file or an option cannot be used.</exception>
    /// <exception cref="OperationCanceledException">Tagging was cancelled.</exception>
    public void WriteDocuments(
        IEnumerable<string> textPaths,
        string outputFolder,
        OutputOptions options,
        ReadOptions? reading = null,
        CancellationToken cancellationToken = default
    )
    {
        using var threads = new LocalTagging(Model, Environment.ProcessorCount, cancellationToken);
        TextTagging.Of(Model, reading ?? new(), options).WriteFolder(textPaths, threads, outputFolder);
    }

    /// <summary>Lists the stems that some texts have and the lexicon lacks, the commonest first.</summary>
    /// <param name="textPaths">Files, folders or archives of text.</param>
    /// <param name="output">Gets UTF-8, and is left open.</param>
    /// <param name="format">How they are written.</param>
    /// <param name="reading">How the files are read.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <exception cref="InputException">A file cannot be used.</exception>
    /// <exception cref="OperationCanceledException">The search was cancelled.</exception>
    public void WriteNewEntries(
        IEnumerable<string> textPaths,
        Stream output,
        EntryFormat format = EntryFormat.Tsv,
        ReadOptions? reading = null,
        CancellationToken cancellationToken = default
    )
    {
        NewEntry[] entries = NewEntries.Find(Model, textPaths, reading ?? new(), cancellationToken);
        NewEntryFiles.Write(entries, format, Model.Morphology.WritingSystems, output);
    }

    /// <summary>
    /// Copies an analyser's output with only the chosen readings, each unit with its form. It leaves both streams open.
    /// </summary>
    /// <param name="analysed">An Apertium stream, a Constraint Grammar stream or lookup output.</param>
    /// <param name="output">Gets the same format.</param>
    /// <param name="keep">Any other reading with at least this probability is kept too.</param>
    /// <exception cref="InputException">
    /// The input is malformed, or this tagger is not from <see cref="Trainer.TrainOnAnalyses"/>.
    /// </exception>
    public void Disambiguate(Stream analysed, Stream output, double? keep = null)
    {
        // A probability above 1 keeps no other reading, and one below 0 keeps all.
        double? least = keep > 1 ? null : keep < 0 ? 0 : keep;
        var tagging = TextTagging.Of(Model, new ReadOptions(), new OutputOptions { ShowsForm = true, Keep = least });
        var input = TextInput.Of(BorrowedStream.Name, new BorrowedStream(analysed));
        using var source = SentenceSource.Open(input, tagging.Reading, () => new());
        using var thread = new LocalTagging(Model, threads: 1, CancellationToken.None);
        tagging.Write([source], thread, output);
    }

    /// <summary>Tags the words of gold sentences, and compares its tags with those that they have.</summary>
    public Score Evaluate(IEnumerable<TaggedSentence> gold) =>
        Scorer.OfModel(Model, GoldText.InNamesOf(Model, gold, notice: null));

    /// <summary>
    /// The dictionary's entries that the model doubts, and the training text's words that the dictionary lacks.
    /// </summary>
    /// <param name="rows">The most rows of each kind.</param>
    public DictionaryAudit Audit(int rows = 200)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        return new DictionaryAudit(Model, rows);
    }

    /// <summary>
    /// A tagger that also knows these entries. They replace the guesses for a word that the dictionary lacked.
    /// An entry with the weight 0 is taken out, unless it is the last of its word.
    /// </summary>
    public Tagger WithEntries(TagDictionary entries) => new(ExtraEntries.Add(Model, entries.Table));

    /// <summary>
    /// The words of a text whose answers should remove the most errors, the best first. Train again with the answers as
    /// <see cref="TrainingOptions.Answers"/>.
    /// </summary>
    /// <param name="textPaths">Files or folders of text.</param>
    /// <param name="count">The most questions.</param>
    /// <param name="answers">The answers so far, whose words are left out.</param>
    /// <param name="options">How the files are read.</param>
    /// <exception cref="InputException">A file cannot be used.</exception>
    public IReadOnlyList<Question> Questions(
        IEnumerable<string> textPaths,
        int count,
        TagDictionary? answers = null,
        ReadOptions? options = null
    )
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        using Corpus text = ReadText(textPaths, options ?? new(), CancellationToken.None);
        return Question.Best(Survey.Of(Model, text, CancellationToken.None), answers?.Table, count);
    }

    /// <summary>
    /// Random tokens of a text for a person to judge, each as its tagged sentence and its index there.
    /// <see cref="AccuracyEstimate"/> turns the verdicts into an accuracy.
    /// </summary>
    /// <exception cref="InputException">A file cannot be used.</exception>
    public IReadOnlyList<(IReadOnlyList<TaggedWord> Sentence, int Index)> RandomTokens(
        IEnumerable<string> textPaths,
        int count,
        int seed = 1,
        ReadOptions? options = null
    )
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        using Corpus text = ReadText(textPaths, options ?? new(), CancellationToken.None);
        var excerpts = new TextExcerpts(text);
        (IReadOnlyList<TaggedWord>, int) TokenAt(long place)
        {
            Excerpt sentence = excerpts.Around(place);
            return (Tag(sentence.Words), (int)(place - sentence.Start));
        }

        return [.. SpotCheck.RandomPlaces(excerpts, seed).Take(count).Select(TokenAt)];
    }

    /// <summary>Reads a text, and splits any prose as training did.</summary>
    internal Corpus ReadText(IEnumerable<string> paths, ReadOptions options, CancellationToken cancellation) =>
        CorpusBuilder.Read(
            paths,
            options,
            () => Model.KnownWords,
            new Scratch(),
            Environment.ProcessorCount,
            cancellation
        );

    private static void RequireWords(IReadOnlyList<string> sentence)
    {
        if (sentence.Any(string.IsNullOrEmpty))
            throw new ArgumentException("A sentence cannot hold an empty word.", nameof(sentence));
    }

    private BlockTagger Borrow() =>
        idle.TryTake(out BlockTagger? spare) ? spare : new BlockTagger(Model, Detail.Candidates);
}
