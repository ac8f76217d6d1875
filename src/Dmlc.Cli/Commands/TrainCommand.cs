using Dmlc.Cli.Output;
using Dmlc.Tagging;
using Dmlc.Training;

namespace Dmlc.Cli.Commands;

internal sealed class TrainCommand : Subcommand
{
    private const long TokensWorthACollection = 5_000_000;

    public TrainCommand()
        : base("train", "Learn a tagger from raw text and a dictionary.") => Flags = new(this);

    public TrainingFlags Flags { get; }

    public override string Example => "dmlc train stories/ --dict words.csv --model my.dmlc --report my.html";

    public override string[] MainFlags => ["--dict", "--model", "--answers", "--report", "--tagged"];

    public override void Run(Call call)
    {
        call.Required(Flags.Model);
        var display = new TrainingDisplay { BetweenStages = ReturnGarbage };
        using Workload workload = display.Show(() => Flags.Read(call, new TextIntake(display.OnReading)));
        Model model = display.Show(() => workload.UsedOnce().RunHere(display, Methods.Train, call.Cancellation));
        Flags.WriteResults(call, workload, model, display);
    }

    /// <summary>A stage lays out its text outside the heap, where it cannot reuse the last stage's garbage.</summary>
    private static void ReturnGarbage(long tokens)
    {
        if (tokens >= TokensWorthACollection)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }
}
