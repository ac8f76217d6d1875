namespace Dmlc.Analyses;

/// <summary>
/// One word of an analysis: its lemma as written, and its symbols, of which the first is its part of speech.
/// </summary>
internal sealed record AnalysisPart(string Lemma, string[] Symbols);

/// <summary>
/// One reading of a unit, such as <c>take&lt;vblex&gt;&lt;past&gt;# part</c>, <c>can&lt;vaux&gt;+not&lt;adv&gt;</c> or
/// <c>leat+V+Inf</c>.
/// </summary>
/// <param name="Text">As it stands in the stream.</param>
/// <param name="Parts">The words that it joins, which is one as a rule.</param>
internal sealed record UnitAnalysis(string Text, AnalysisPart[] Parts)
{
    /// <summary>The coarse tag of an analysis that has no symbols.</summary>
    private const string Untagged = "_";

    /// <summary>The first symbol of each part: <c>vaux+adv</c>.</summary>
    public string Coarse { get; init; } =
        string.Join('+', Parts.Where(part => part.Symbols.Length > 0).Select(part => part.Symbols[0]))
            is { Length: > 0 } firsts
            ? firsts
            : Untagged;

    /// <summary>All that is not a symbol, in lower case.</summary>
    public string Lemma { get; } = string.Join('+', Parts.Select(part => part.Lemma)).ToLowerInvariant();

    /// <summary>Every symbol, in order.</summary>
    public string[] Symbols { get; } = [.. Parts.SelectMany(part => part.Symbols)];

    /// <summary>The analyser's weight, which is a negative logarithm; 0 where it gave none.</summary>
    public double Cost { get; init; }

    /// <summary>Whether a constraint grammar has taken it out, and left it in the stream as a trace.</summary>
    public bool IsRemoved { get; init; }

    /// <summary>Whether it only adds a part to another analysis of its unit, whose coarse tag it then has.</summary>
    public bool IsExtension { get; init; }
}
