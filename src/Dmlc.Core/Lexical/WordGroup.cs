namespace Dmlc.Lexical;

/// <summary>Words for which the signals have weights of their own.</summary>
internal enum WordGroup
{
    /// <summary>Listed by a lexicographer, who means every entry.</summary>
    Listed,

    /// <summary>Listed in a dictionary made from a corpus, where a slip of one tagger is an entry too.</summary>
    ListedFromCorpus,

    Unlisted,

    /// <summary>Unlisted, with a capital inside sentences.</summary>
    UnlistedName,
}
