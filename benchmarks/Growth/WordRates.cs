using System.Diagnostics;
using Dmlc.Dictionaries;
using Dmlc.Lexical;
using Dmlc.Lexical.Rare;
using Dmlc.Partitions;
using Dmlc.Protocol;
using Dmlc.Readers;
using Dmlc.Storage;
using Dmlc.Text;
using Dmlc.Text.Prose;
using Google.Protobuf;

namespace Dmlc.Benchmarks.Growth;

/// <summary>
/// What each different word of a text costs. It is the same on any cluster, and is measured on one thread.
/// </summary>
/// <param name="Words">How many the text has.</param>
/// <param name="Bytes">On a link.</param>
/// <param name="MergeSeconds">To take it from a child's reply into a worker's own, and to send that on.</param>
/// <param name="ChoiceSeconds">To decide whether it is kept, and to find its stand-in.</param>
internal sealed record WordRates(double Words, double Bytes, double MergeSeconds, double ChoiceSeconds)
{
    public static Vocabulary WordsOf(string text)
    {
        using Corpus corpus = CorpusBuilder.Read([text], new(), () => new KnownWords(), new Scratch(), 1, default);
        return corpus.Vocabulary;
    }

    public static WordRates Measure(Vocabulary text, string dictionaryFile)
    {
        EntryTable dictionary = DictionaryReader.Load([dictionaryFile], new());
        double words = text.Words.Count;
        byte[] reply = StepResults.Encode(([new PieceRead { WordsSoFar = text.Words.Count }], text)).ToByteArray();
        void Merge() => StepResults.Encode(StepResults.Merge([PiecesRead.Parser.ParseFrom(reply)])).ToByteArray();
        void Choose()
        {
            var unranked = new Vocabulary(text.Words, text.Counts, text.Sentences);
            var casing = Casing.Of(text.Words, dictionary.Words);
            RareWords.LeaveOut(unranked, dictionary, casing, AutoConstants.Default, WordThreads.One());
        }

        return new WordRates(words, reply.Length / words, MedianSeconds(Merge) / words, MedianSeconds(Choose) / words);
    }

    private static double MedianSeconds(Action work)
    {
        const int Runs = 5;
        double Once(int _)
        {
            var clock = Stopwatch.StartNew();
            work();
            return clock.Elapsed.TotalSeconds;
        }

        return Enumerable.Range(0, Runs).Select(Once).Order().ElementAt(Runs / 2);
    }
}
