using Dmlc.Hmm;

namespace Dmlc.VectorKernel;

/// <summary>
/// The move from one token of a stretch to the next. What its fields hold depends on which of the two has a fixed tag:
/// <code>
/// step     tokens                  Left                   Right                  Place
/// enter    fixed to ambiguous      transitions (vector)   emissions (lane)       unused
/// cross    ambiguous to ambiguous  emissions (lane)       emissions (lane)       the first of its links
/// square   two tags to two tags    emissions (lane)       emissions (lane)       transitions (lane)
/// leave    ambiguous to fixed      emissions (lane)       transitions (vector)   the stretch's place in the text
/// </code>
/// Emissions and transitions are rows in their parts of the <see cref="KernelMemory"/>, given by their first lane or
/// first vector. A <i>link</i> locates the row of transitions from one tag of the first token to the second token.
/// </summary>
/// <param name="Node">
/// The lane of the nodes of the step's first ambiguous token. The next token's nodes follow them.
/// </param>
/// <param name="Left">See the table.</param>
/// <param name="Right">See the table.</param>
/// <param name="Times">How often the stretch occurs.</param>
/// <param name="Place">See the table.</param>
internal readonly record struct BatchStep(ushort Node, ushort Left, ushort Right, ushort Times, int Place);

/// <summary>
/// Consecutive steps of one shape. A token's <i>width</i> is its number of tags, so it is 1 for a fixed one.
/// </summary>
internal readonly record struct StepRun(int LeftWidth, int RightWidth, int Steps)
{
    public bool Enters => LeftWidth == 1;

    public bool Leaves => RightWidth == 1;

    public bool IsSquare => Batch.IsSquare(LeftWidth, RightWidth);
}

/// <summary>
/// The header of a few thousand stretches whose steps run together: all first steps, then all second steps, and all
/// last steps last. Within each of those groups, steps are sorted by shape. Neighbouring steps are thus independent and
/// alike, so the processor overlaps them and predicts every loop. In memory, as 32-bit integers:
/// <code>
/// | Runs, Steps, MostTimes | a StepRun for each of Runs | a BatchStep for each of Steps, run after run | next batch
/// </code>
/// </summary>
internal readonly unsafe record struct Batch(int Runs, int Steps, int MostTimes)
{
    /// <summary>
    /// A vector has a <i>lane</i> for each of four tags.
    /// Each token and each row takes whole vectors, padded with zeros.
    /// </summary>
    public const int Lanes = 4;

    public const int WidestColumn = TransitionMatrix.WidestNarrowColumn;

    /// <summary>
    /// The most ambiguous tokens of a stretch.
    /// A longer one seldom goes without rescaling, which this kernel does not do.
    /// </summary>
    public const int LongestStretch = 20;

    /// <summary>How many integers a step takes.</summary>
    public const int StepLength = 3;

    /// <summary>
    /// How many steps ahead the kernel reads, to fetch their links early. Room for so many must follow the last batch.
    /// </summary>
    public const int Lookahead = 10;

    /// <summary>
    /// The commonest step between ambiguous tokens. Its four transitions are one vector, row by row, and need no links.
    /// </summary>
    public static bool IsSquare(int leftWidth, int rightWidth) => leftWidth == 2 && rightWidth == 2;

    public static StepRun* FirstRun(Batch* batch) => (StepRun*)(batch + 1);

    public static BatchStep* FirstStep(Batch* batch) => (BatchStep*)(FirstRun(batch) + batch->Runs);

    public static Batch* Next(Batch* batch) => (Batch*)(FirstStep(batch) + batch->Steps);

    /// <summary>A number of lanes, rounded up to whole vectors.</summary>
    public static int Padded(int width) => (width + Lanes - 1) & -Lanes;
}
