using Dmlc.Grammars;
using Dmlc.Settings;

namespace Dmlc.Minimization;

/// <summary>Finds a grammar that no other is smaller than.</summary>
internal interface IExactMinimizer
{
    /// <summary>
    /// The best grammar found, which is <paramref name="start"/> at worst,
    /// and a number of labels that none can go below.
    /// </summary>
    (Grammar Grammar, int LowerBound) Minimize(
        ClassStretches stretches,
        Grammar start,
        double? timeLimitSeconds,
        CancellationToken cancellation
    );

    /// <summary>
    /// The solver has large native libraries, so it is a package of its own.
    /// A program has it if it references that package.
    /// </summary>
    static IExactMinimizer Load()
    {
        Type solver = Type.GetType("Dmlc.Ilp.CutSolver, Dmlc.Ilp")
            ?? throw new InputException(
                $"{Setting.Method.With(TrainingMethod.Ilp)} needs a solver. Add the package Dmlc.Ilp to your project."
            );
        return (IExactMinimizer)Activator.CreateInstance(solver)!;
    }
}
