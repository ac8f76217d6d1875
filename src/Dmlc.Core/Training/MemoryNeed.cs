using Dmlc.Lexical;
using Dmlc.Settings;
using Dmlc.Text;

namespace Dmlc.Training;

/// <summary>
/// The least memory that training takes, whatever the threads and the budget for the text, and what it is for. It errs
/// on the low side, so that nothing which would fit is refused.
/// </summary>
/// <param name="least">The bytes.</param>
/// <param name="available">The bytes that the process may use.</param>
/// <param name="cause">What most of it is for, and the remedy.</param>
/// <param name="sizes">What is said where nothing stands out as the cause.</param>
internal sealed class MemoryNeed(long least, long available, string cause, string sizes)
{
    /// <summary>Each pair of tags has a probability and a count, and except in auto a copy of that.</summary>
    private const int BytesPerLabelOfAuto = 16,
        BytesPerLabel = 24;

    /// <summary>A word's tag, its emission and its counts, each as the model and the E-step have them.</summary>
    private const int BytesPerEntry = 44;

    private const int BytesPerWord = 50;

    /// <summary>A least need of one part in so many of the memory explains why that ran out.</summary>
    private const int ExplainsOneIn = 4;

    private const string FewerWords = "Use less text or a shorter dictionary";

    public static MemoryNeed Of(Lexicon lexicon, TrainingOptions options, int threads)
    {
        long available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        long tags = lexicon.Tags.Length,
            unlisted = lexicon.Words.Sources.Count(WordSource.Guessed);
        long forLabels = tags * tags * (options.Method == TrainingMethod.Auto ? BytesPerLabelOfAuto : BytesPerLabel);
        long forGuesses = options.Unknown == UnknownWords.All ? unlisted * tags * BytesPerEntry : 0;
        long words = lexicon.Words.Count + (long)lexicon.LeftOutWords;
        long forWords = (words * BytesPerWord) + ((long)lexicon.Words.Entries.Entries * BytesPerEntry);

        long largest = Math.Max(forLabels, Math.Max(forGuesses, forWords));
        string bySpelling = Setting.UnknownWords.With(UnknownWords.Spelling);
        FormattableString blame;
        if (largest == forLabels)
            blame = $"the pairs of {tags:N0} tags. Merge some with {Setting.TagMap}";
        else if (largest == forGuesses)
            blame = $"{unlisted:N0} unknown words with all {tags:N0} tags each. Use {bySpelling}";
        else
            blame = $"{words:N0} different words. {FewerWords}";
        string cause = $"Most of it goes to {FormattableString.Invariant(blame)}, or allow the process more.";

        string fewerThreads = threads > 1 ? $" Fewer {Setting.Threads} also take a little less." : "";
        FormattableString had = $"It had {available >> 20:N0} MiB for {words:N0} words and {tags:N0} tags.";
        string sizes = $"{FormattableString.Invariant(had)} Allow the process more.{fewerThreads}";
        return new MemoryNeed(forLabels + forGuesses + forWords, available, cause, sizes);
    }

    /// <summary>Runs the work on words that comes before there is a lexicon to judge the need by.</summary>
    public static T ExplainingWords<T>(Vocabulary text, Func<T> work)
    {
        FormattableString words = $"The text has {text.Words.Count:N0} different words.";
        return Explaining(work, $"{FormattableString.Invariant(words)} {FewerWords}, or allow the process more.");
    }

    /// <exception cref="InsufficientMemoryException">Training cannot fit.</exception>
    public void Check()
    {
        if (least <= available)
            return;
        FormattableString lack = $"Training needs over {least >> 20:N0} MiB, and has {available >> 20:N0}.";
        throw new InsufficientMemoryException($"{FormattableString.Invariant(lack)} {cause}");
    }

    /// <summary>Runs some of the training, and gives the likely cause if that runs out of memory after all.</summary>
    public T Explaining<T>(Func<T> work) => Explaining(work, least >= available / ExplainsOneIn ? cause : sizes);

    private static T Explaining<T>(Func<T> work, string likelyCause)
    {
        try
        {
            return work();
        }
        catch (OutOfMemoryException error) when (error is not InsufficientMemoryException)
        {
            throw new InsufficientMemoryException($"Training ran out of memory. {likelyCause}", error);
        }
    }
}
