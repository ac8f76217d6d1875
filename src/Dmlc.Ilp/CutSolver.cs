using Dmlc.Grammars;
using Dmlc.Minimization;
using Google.OrTools.LinearSolver;

namespace Dmlc.Ilp;

/// <summary>
/// The exact minimum grammar (Ravi and Knight 2009, section 3). The paper sends a unit of flow through the text, with a
/// variable for every edge. By max-flow min-cut that is the same as asking for one label out of every cut of every
/// stretch, which needs a variable only for each label. So the program starts with no cuts, and gains those that its
/// optimum misses. Each optimum is a lower bound, and the first that misses no cut is the answer.
/// </summary>
internal sealed class CutSolver : IExactMinimizer
{
    public (Grammar Grammar, int LowerBound) Minimize(
        ClassStretches stretches,
        Grammar start,
        double? timeLimitSeconds,
        CancellationToken cancellation
    )
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (timeLimitSeconds is { } seconds)
            deadline.CancelAfter(TimeSpan.FromSeconds(seconds));

        var search = new Search(stretches, start);
        // SCIP can overrun its own limit, so it runs on a thread that can be left behind.
        Task solving = Task.Factory.StartNew(
            () => search.Run(deadline.Token),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default
        );
        try
        {
            solving.Wait(deadline.Token);
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            // The time limit: the best so far stands.
        }
        catch (AggregateException error)
            when (error.InnerException is TypeInitializationException or DllNotFoundException)
        {
            throw new InvalidOperationException(
                "The solver's native library cannot be loaded on this system. "
                    + (OperatingSystem.IsWindows() ? "It needs Microsoft's Visual C++ Redistributable. " : "")
                    + "Use --method min-greedy, or publish dmlc on this system.",
                error
            );
        }
        catch (AggregateException error) when (error.InnerException is InvalidOperationException failure)
        {
            throw failure;
        }

        return search.Result;
    }

    /// <summary>
    /// A solver that stops by itself with no optimum has failed, which is not the same as running out of time.
    /// </summary>
    internal static bool IsSolved(Solver.ResultStatus status, bool wasInterrupted)
    {
        if (status != Solver.ResultStatus.OPTIMAL && !wasInterrupted)
        {
            throw new InvalidOperationException(
                $"The solver stopped with the status {status}. Try again, or use --method min-greedy."
            );
        }

        return status == Solver.ResultStatus.OPTIMAL;
    }

    private sealed class Search(ClassStretches stretches, Grammar start)
    {
        private readonly Grammar forced = stretches.Forced();
        private volatile Tuple<Grammar, int>? result;

        public (Grammar Grammar, int LowerBound) Result =>
            result is { } known ? (known.Item1, known.Item2) : (start, forced.Count);

        public void Run(CancellationToken deadline)
        {
            ClassStretch[] unsolved =
            [
                .. stretches.All.Where(stretch =>
                    !deadline.IsCancellationRequested && !stretches.HasPath(stretch, forced)
                ),
            ];
            var cuts = new Cuts(stretches, forced);
            for (Grammar optimum = forced; !deadline.IsCancellationRequested;)
            {
                ClassStretch[] broken = [.. unsolved.Where(stretch => !stretches.HasPath(stretch, optimum))];
                Grammar repaired = cuts.Repair(optimum, broken, deadline);
                if (deadline.IsCancellationRequested)
                    return;
                Grammar best = repaired.Count < Result.Grammar.Count ? repaired : Result.Grammar;
                result = Tuple.Create(best, optimum.Count);
                if (best.Count == optimum.Count || SmallestCover(cuts.Found, deadline) is not { } next)
                    return;
                optimum = next;
                result = Tuple.Create(best, optimum.Count);
            }
        }

        /// <summary>The forced labels and the fewest others that meet every cut; null if time ran out.</summary>
        private Grammar? SmallestCover(IEnumerable<int[]> cuts, CancellationToken deadline)
        {
            using Solver solver = Solver.CreateSolver("SCIP");
            Dictionary<int, Variable> switches = [];
            foreach (int[] cut in cuts)
            {
                Constraint atLeastOne = solver.MakeConstraint(1, double.PositiveInfinity);
                foreach (int label in cut)
                {
                    if (!switches.TryGetValue(label, out Variable? on))
                        solver.Objective().SetCoefficient(switches[label] = on = solver.MakeBoolVar(""), 1);
                    atLeastOne.SetCoefficient(on, 1);
                }
            }
            using var exact = new MPSolverParameters();
            exact.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
            solver.SetSolverSpecificParametersAsString("misc/catchctrlc = FALSE");
            using (deadline.Register(() => solver.InterruptSolve()))
            {
                if (
                    deadline.IsCancellationRequested || !IsSolved(solver.Solve(exact), deadline.IsCancellationRequested)
                )
                {
                    return null;
                }
            }

            return Grammar.Where(forced.Boundary, label =>
                forced[label] || (switches.TryGetValue(label, out Variable? on) && on.SolutionValue() > 0.5)
            );
        }
    }
}
