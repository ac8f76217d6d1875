namespace Dmlc.Lexical;

/// <summary>The sources of evidence about a word's tag. docs/method.md says what each asks.</summary>
internal enum Signal
{
    FitToTags,
    FitToWords,
    Vote,
    ShortRun,
    Spelling,
    Headwords,
    Relatives,
    OtherCases,
    LowerCase,
    Shape,
    Names,
    Ownership,
    Independence,
    SizeInText,
    RarestWords,
    LastRound,
}
