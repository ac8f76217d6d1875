using Dmlc.Cli.Output;
using Dmlc.Storage;
using Dmlc.Training;

namespace Dmlc.Tests.Tool;

/// <summary>What a run says of its memory and its time.</summary>
public class LargeRunTests : InFolder
{
    [FactWith(Needs.Linux)]
    public void What_cannot_fit_is_refused_before_any_stage_with_its_cause()
    {
        Write("text", string.Join(' ', Enumerable.Range(0, 30_000).Select(word => $"w{word}x")));
        Ran Train(int tags, string flags)
        {
            Write("dict", string.Concat(Enumerable.Range(0, tags).Select(tag => $"w{tag}x\tT{tag}\n")));
            return Shell($"DOTNET_GCHeapHardLimit=0x10000000 dmlc train text --dict dict --model model {flags}");
        }

        Assert.Matches(@"needs over \d+ MiB, and has 256\. .* pairs of 5,002 tags.*--tag-map", Train(5000, "").Errors);
        Ran guessing = Train(300, "--method em");
        Assert.Matches("29,700 unknown words with all 300 tags each.*--unknown spelling", guessing.Errors);
        Assert.Equal(1, guessing.Status);
        Train(300, "--iterations 1").Succeeded();
    }

    [Theory]
    [InlineData(8, "Fewer")]
    [InlineData(1, @"and 5 tags\. Allow the process more\.$")]
    public void A_small_lexicon_is_not_blamed_when_memory_runs_out(int threads, string remedy)
    {
        using var toy = Toy.Random(new Random(1), tags: 5, words: 20, sentences: 10, longest: 5);
        var lexicon = Lexical.Lexicon.Join(toy.Corpus.Vocabulary, toy.Dictionary.Table);
        var need = MemoryNeed.Of(lexicon, new TrainingOptions(), threads);

        var error = Assert.Throws<InsufficientMemoryException>(() => need.Explaining(() => new byte[int.MaxValue]));

        Assert.Matches(remedy, error.Message);
    }

    [FactWith(Needs.Linux)]
    public void Memory_that_runs_out_before_the_first_stage_is_blamed_on_the_words()
    {
        Write("dict", "w0x\tA\nw1x\tB\n");
        File.WriteAllLines(PathOf("text"), Enumerable.Range(0, 1_500_000).Select(word => $"w0x w{word}x"));

        Ran ran = Shell("DOTNET_GCHeapHardLimit=0x6C00000 dmlc train text --dict dict --model model --threads 1");

        Assert.Contains("The text has 1,500,000 different words", ran.Errors);
    }

    [Fact]
    public void Rewritten_arrays_draw_on_a_reserve_after_the_first_ones_and_never_beyond_a_set_budget()
    {
        Scratch usual = new(10),
            reserve = new(1000);
        var room = new RewriteRoom(usual, usualBytes: 100, reserve);

        using (RewriteRoom.Lease first = room.Take(60), second = room.Take(60))
            Assert.Equal((usual, reserve), (first.Scratch, second.Scratch));

        Assert.Same(usual, room.Take(100).Scratch);
        Assert.Same(usual, usual.RewriteRoom.Take(1L << 50).Scratch);
    }

    [Fact]
    public void Progress_moves_within_a_long_step_and_never_passes_the_next()
    {
        var log = new ProgressLog();
        var meter = new ProgressMeter(log) { LongestSilence = TimeSpan.MaxValue };
        meter.OnStep(new TrainingProgress("em", 1, 0.25));
        meter.OnStep(new TrainingProgress("em", 2, 0.5));
        meter.OnLoop(0);
        meter.OnLoop(0.9);
        Assert.Equal(2, log.Count);

        // From now on every silence is too long.
        meter.LongestSilence = TimeSpan.MinValue;
        meter.OnLoop(0);
        meter.OnLoop(0.9);
        Assert.InRange(log.Last.Fraction, 0.65, 0.75);
        Assert.Equal(("em", 2), (log.Last.Stage, log.Last.Step));

        for (int loop = 0; loop < 20; loop++)
        {
            double before = log.Last.Fraction;
            meter.OnLoop(0);
            meter.OnLoop(1);
            Assert.InRange(log.Last.Fraction, Math.BitIncrement(before), 0.75);
        }
    }

    [Fact]
    public void The_time_left_follows_the_recent_pace()
    {
        var left = new TimeLeft();
        left.Note(seconds: 0.5, fraction: 0.01);
        Assert.Null(left.Estimate);

        // A slow start, and then a hundredth each second.
        for (int second = 30; second <= 80; second++)
            left.Note(second, (second - 20) / 100.0);

        Assert.Equal(40, left.Estimate.Value.TotalSeconds, 0.01);
    }

    [Fact]
    public void Progress_that_creeps_within_a_step_promises_no_hours()
    {
        var left = new TimeLeft();

        for (int loop = 1; loop <= 40; loop++)
            left.Note(seconds: loop / 20.0, fraction: 0.1 - Math.Pow(0.5, loop + 4));

        Assert.Equal(18, left.Estimate.Value.TotalSeconds, 0.01);
    }

    private sealed class ProgressLog : TrainingObserver
    {
        public int Count { get; private set; }

        public TrainingProgress Last { get; private set; }

        public override void OnProgress(TrainingProgress step) => (Last, Count) = (step, Count + 1);
    }
}
