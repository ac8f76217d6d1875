namespace Dmlc.Lexical;

/// <summary>What is the same for all of a word's tags, and decides how far each signal can be trusted.</summary>
internal enum WordFact
{
    IsListed,
    IsListedFromCorpus,
    IsUnlistedName,
    IsMarkOrNumber,
    Attestation,
    Commonness,
    Candidates,
    Explained,
    UnlistedTokensOfText,
}
