using Dmlc.Settings;

namespace Dmlc.Cli.Projects;

/// <summary>A question about how a file is read.</summary>
/// <param name="Option">The name of the flag that answers it.</param>
/// <param name="Offers">The answers, each with a sample.</param>
/// <param name="Taken">Those that hold now. There are none if the reader could not say, or does not tell.</param>
/// <param name="TakesSeveral">Whether several may hold at once.</param>
/// <param name="IsChosen">Whether the user has answered it.</param>
internal sealed record ChoiceCard(
    string Option,
    ReadingOffer[] Offers,
    string[] Taken,
    bool TakesSeveral,
    bool IsChosen
);

/// <summary>What Dmlc makes of one file of a project.</summary>
/// <param name="Part">The folder that it is in.</param>
/// <param name="Name">Its name there.</param>
internal sealed record FileCheck(string Part, string Name)
{
    /// <summary>What it was read as, and how much it has.</summary>
    public string Summary { get; init; } = "";

    /// <summary>Its first entries or sentences, as they were read.</summary>
    public string[] Sample { get; init; } = [];

    public string[] Notes { get; init; } = [];

    /// <summary>Null if it could be read.</summary>
    public string? Error { get; init; }

    public ChoiceCard[] Choices { get; init; } = [];

    /// <summary>Whether it is a text in which a person has glossed or tagged some words.</summary>
    public bool HasAnalyses { get; init; }

    /// <summary>Whether it has entries, or an analyser's readings.</summary>
    public bool HasEntries { get; init; }

    /// <summary>Null if some files are enough to learn from.</summary>
    public static string? WhatIsLacking(FileCheck[] checks)
    {
        FileCheck[] read = Array.FindAll(checks, check => check.Error is null);
        if (!read.Any(check => check.Part == Project.Texts))
            return "Add a text that Dmlc can read.";
        bool knowsWords = read.Any(check => check.HasEntries || check.HasAnalyses);
        return knowsWords ? null : "Add a lexicon, or a text in which you have glossed some words.";
    }
}
