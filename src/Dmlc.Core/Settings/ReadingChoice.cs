namespace Dmlc.Settings;

/// <summary>One value that a setting could have for a file, with a sample of what it would read.</summary>
internal sealed record ReadingOffer(string Value, string Sample);

/// <summary>A point at which a file could be read in several ways.</summary>
/// <param name="Setting">What a user chooses with.</param>
/// <param name="Offers">The ways.</param>
/// <param name="Taken">The values that the reader took. There are none if it could not say.</param>
internal sealed record ReadingChoice(Setting Setting, ReadingOffer[] Offers, string[] Taken)
{
    /// <summary>Whether the setting takes several values, with commas between them.</summary>
    public bool TakesSeveral { get; init; }
}
