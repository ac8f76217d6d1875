namespace Dmlc.Lexical.Signals;

/// <summary>
/// The latest value of every signal for every entry, from which the <see cref="SignalNetwork"/> gets its inputs.
/// </summary>
internal sealed class SignalTable(WordEvidence words, WordFacts facts)
{
    private const int Signals = SignalNetwork.Signals;
    private const int Inputs = SignalNetwork.Inputs;

    /// <summary>By signal, and then by entry.</summary>
    private readonly float[][] values = new float[Signals][];

    public WordEvidence Words => words;

    public float this[Signal signal, int entry] => values[(int)signal][entry];

    public void Set(Signal signal, double[] byEntry)
    {
        float[] row = values[(int)signal] ??= new float[byEntry.Length];
        for (int entry = 0; entry < row.Length; entry++)
            row[entry] = (float)byEntry[entry];
    }

    /// <summary>Writes the inputs of a word's entries, one entry after another.</summary>
    public void Describe(int word, Span<float> into)
    {
        int width = words.Candidates.Width(word);
        for (int signal = 0; signal < Signals; signal++)
        {
            ReadOnlySpan<float> ofWord = words.Candidates.Of(values[signal], word);
            float best = float.MinValue;
            foreach (float value in ofWord)
                best = float.MaxNative(best, value);
            for (int entry = 0; entry < width; entry++)
            {
                into[(entry * Inputs) + signal] = ofWord[entry];
                into[(entry * Inputs) + Signals + signal] = ofWord[entry] - best;
            }
        }

        Span<float> shared = into[(2 * Signals)..Inputs];
        facts.Describe(word, shared);
        shared[^1] = 1;
        for (int entry = 1; entry < width; entry++)
            shared.CopyTo(into[((entry * Inputs) + (2 * Signals))..]);
    }
}
