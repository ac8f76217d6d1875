using Dmlc.Grammars;
using Dmlc.Settings;
using Dmlc.Tagging;

namespace Dmlc.Training;

/// <summary>Finds a small grammar for words with these tags, each with a weight.</summary>
internal delegate Grammar Minimizer(TrainingRun run, TagSets candidates, double[] entryWeights);

/// <summary>One value of <see cref="TrainingMethod"/>, and all that the rest of Dmlc needs to know of it.</summary>
/// <param name="Id">The value by which a user names it.</param>
/// <param name="Learn">Runs its stages in order. Threads and the cluster run this same code.</param>
internal sealed record Method(TrainingMethod Id, Func<TrainingRun, Model> Learn)
{
    /// <summary>Its first stage, if that is a grammar that <c>dmlc minimize</c> can print.</summary>
    public Minimizer? Minimizer { get; init; }

    /// <summary>Whether it has a stage of DMLC, on which label weights act.</summary>
    public bool RunsDmlc { get; init; }

    /// <summary>Whether workers hold DMLC's vertices. The default method covers only a sample, in the driver.</summary>
    public bool HasVertices => RunsDmlc && Id != TrainingMethod.Auto;

    /// <summary>Whether it starts from a <see cref="ListFit"/>.</summary>
    public bool FitsList { get; init; }

    public UnknownWords UsualUnknownWords { get; init; } = UnknownWords.All;
}

/// <summary>
/// Every method. To add one, give it a value in <see cref="TrainingMethod"/> and a line here.
/// The library, the tool's flags and help, and the cluster all read this list.
/// </summary>
internal static class Methods
{
    private const int L0Iterations = 100;

    public static Method[] All { get; } =
    [
        new(TrainingMethod.Auto, run => new AutoMethod(run).Train())
        {
            RunsDmlc = true,
            FitsList = true,
            UsualUnknownWords = UnknownWords.Spelling,
        },
        new(TrainingMethod.Dmlc, MinimizeThenFit) { Minimizer = Minimizers.Dmlc, RunsDmlc = true },
        new(TrainingMethod.MinGreedy, MinimizeThenFit) { Minimizer = Minimizers.Greedy },
        new(TrainingMethod.Ilp, MinimizeThenFit) { Minimizer = Minimizers.Exact },
        new(TrainingMethod.Em, run => PlainEm(run, "em", EmRun.UsualIterations, prior: null)),
        new(TrainingMethod.L0, run =>
            PlainEm(run, "l0", L0Iterations, new SmoothedL0(run.Options.Alpha, run.Options.Beta))
        ),
        new(TrainingMethod.LowResource, LowResourceMethod.Train) { RunsDmlc = true },
    ];

    public static Method Of(TrainingMethod id) =>
        Array.Find(All, method => method.Id == id)
        ?? throw new InputException($"{Setting.Method} must be a known method.");

    /// <summary>Runs only the minimizer of a method that has one.</summary>
    public static (TagSets Candidates, Grammar Grammar) Minimize(TrainingRun run)
    {
        Minimizer minimize = run.Method.Minimizer
            ?? throw new InvalidOperationException($"{run.Method.Id} has no minimizer.");
        (TagSets candidates, double[] weights) = run.Lexicon.Candidates(run.Guesser);
        return (candidates, minimize(run, candidates, weights));
    }

    private static Model PlainEm(TrainingRun run, string name, int iterations, SmoothedL0? prior)
    {
        TagSets candidates = run.Lexicon.Candidates(run.Guesser).Candidates;
        return run.Stage(name, stage =>
        {
            var em = new EmRun(run, stage, candidates) { DefaultIterations = iterations, Prior = prior };
            FittedHmm fitted = em.FromUniform(grammar: null);
            Model model = run.ModelOf(fitted);
            var used = Grammar.Where(candidates.TagCount, label => fitted.Counts.Transitions[label] >= 0.5);
            run.Describe(stage, used, () => model);
            return model;
        });
    }

    private static Model MinimizeThenFit(TrainingRun run)
    {
        (TagSets candidates, Grammar grammar) = Minimize(run);
        return run.ModelOf(AlternatingEm.Fit(run, candidates, grammar));
    }
}
