namespace Dmlc.Lexical.Inflection;

/// <summary>The letters that a word shares with a headword.</summary>
/// <param name="Start">How many letters come before them.</param>
/// <param name="End">How many letters come before the ending.</param>
/// <param name="Cost">Their cost, as <see cref="LetterCosts"/> has it.</param>
internal readonly record struct Stem(int Start, int End, double Cost);

/// <summary>One way in which a word could be a form of a headword.</summary>
/// <param name="Headword">The headword's id.</param>
/// <param name="RuleKey">The <see cref="Rule.Key"/> of what would have changed.</param>
/// <param name="Stem">What would not.</param>
/// <param name="Cut">The id of the rule's cut in the <see cref="HeadwordIndex"/>.</param>
/// <param name="AddsCapital">As the rule has it.</param>
/// <param name="Tag">The rule's tag.</param>
/// <param name="Changed">How many letters the rule cuts and adds.</param>
/// <param name="TagShare">The share of the headword that has the rule's tag.</param>
/// <param name="Eligible">How many of that tag's headwords have the cut, and so could follow the rule.</param>
internal readonly record struct Derivation(
    int Headword,
    long RuleKey,
    Stem Stem,
    int Cut,
    bool AddsCapital,
    int Tag,
    int Changed,
    double TagShare,
    double Eligible
);
