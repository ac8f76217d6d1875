namespace Dmlc.Hmm;

/// <summary>
/// The move from one token of a stretch to the next. Nodes and emissions are given by their first lane in a <see cref="WaveMemory"/>.
/// </summary>
/// <param name="Node">The nodes of the step's first ambiguous token. The next token's follow them.</param>
/// <param name="Left">The left token's emissions; or, if it is fixed, the quad where its transitions to the right token's tags start.</param>
/// <param name="Right">The same for the right token.</param>
/// <param name="Times">How often the stretch occurs.</param>
/// <param name="Place">Between ambiguous tokens: where their links start, or the lane of their square. In a last step: where the stretch starts in the text.</param>
internal readonly record struct Step(ushort Node, ushort Left, ushort Right, ushort Times, int Place);

/// <summary>Consecutive steps of one shape: so many tags on the left, and so many on the right.</summary>
internal readonly record struct StepRun(int LeftWidth, int RightWidth, int Steps);

/// <summary>
/// The header of a few thousand stretches whose steps run together: all first steps, then all second steps, and the last steps last.
/// Neighbouring steps are thus independent and of one shape, so the processor overlaps them and predicts every loop.
/// Its <see cref="StepRun"/>s follow it, and then their <see cref="Step"/>s.
/// </summary>
internal readonly unsafe record struct Wave(int Runs, int Steps, int MostTimes)
{
    /// <summary>A vector holds a <i>quad</i>: the values of four tags. Each token and each row takes whole quads.</summary>
    public const int Lanes = 4;

    public const int WidestColumn = 32;

    /// <summary>A longer stretch seldom goes without rescaling.</summary>
    public const int LongestStretch = 20;

    /// <summary>How many integers a step takes.</summary>
    public const int StepLength = 3;

    /// <summary>How many steps ahead the kernel reads, to fetch their links early. So that many must follow the last wave of a sheet.</summary>
    public const int Lookahead = 10;

    /// <summary>The commonest step between ambiguous tokens. Its four transitions are one quad, row by row, and need no links.</summary>
    public static bool IsSquare(int leftWidth, int rightWidth) => leftWidth == 2 && rightWidth == 2;

    public static StepRun* FirstRun(Wave* wave) => (StepRun*)(wave + 1);

    public static Step* FirstStep(Wave* wave) => (Step*)(FirstRun(wave) + wave->Runs);

    public static Wave* Next(Wave* wave) => (Wave*)(FirstStep(wave) + wave->Steps);

    public static int Padded(int width) => (width + Lanes - 1) & -Lanes;
}
