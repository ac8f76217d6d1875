using Dmlc.Cli.Arguments;
using Dmlc.Cli.Output;
using Dmlc.Jobs;
using Dmlc.Tagging;
using Dmlc.Training;

namespace Dmlc.Cli.Commands;

internal sealed class TrainCommand : Subcommand
{
    private const long TokensWorthACollection = 5_000_000;

    private readonly TrainingFlags flags;

    public TrainCommand()
        : base("train", "Learn a tagger from raw text, and a dictionary or glossed text.") => flags = new(this);

    public override string Example => "dmlc train stories/ --dict words.csv --model my.dmlc --report my.html";

    public override string[] MainFlags => ["--dict", "--tagged", "--model", "--answers", "--report"];

    public override void Run(Call call)
    {
        call.Required(flags.Model);
        TrainingRequest request = flags.Request(call);
        var display = new TrainingDisplay { BetweenStages = ReturnGarbage };
        var reader = new WorkloadReader(request, call.Cancellation) { OnProgress = display.OnReading };
        using Workload workload = display.Show(reader.Read);
        TrainingFlags.ReportInput? page = flags.ForReport(call, request, workload);
        Model model = display.Show(() => workload.UsedOnce().Train(display, call.Cancellation));
        flags.WriteResults(call, model, display, page);
    }

    /// <summary>A stage lays out its text outside the heap, where it cannot reuse the last stage's garbage.</summary>
    private static void ReturnGarbage(long tokens)
    {
        if (tokens >= TokensWorthACollection)
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }
}
