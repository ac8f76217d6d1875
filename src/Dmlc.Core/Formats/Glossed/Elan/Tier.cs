using System.Text.RegularExpressions;
using Dmlc.Documents;
using Dmlc.Text;

namespace Dmlc.Formats.Glossed.Elan;

/// <summary>A tier of an ELAN file. Each speaker's tiers form a tree.</summary>
/// <param name="id">Its name, in which what follows an @ is its speaker.</param>
/// <param name="type">The name of its linguistic type.</param>
/// <param name="participant">Its speaker, or nothing.</param>
internal sealed partial class Tier(string id, string type, string participant)
{
    public string Id => id;

    public string Type => type;

    public Tier? Parent { get; set; }

    public List<Tier> Children { get; } = [];

    public List<Annotation> Annotations { get; } = [];

    /// <summary>Whether it cuts its parent's annotations into parts. Otherwise it says one thing of each.</summary>
    public bool IsSubdivision { get; set; }

    public string? Speaker => Analysis.Filled(participant) ?? id.Split('@').ElementAtOrDefault(1) ?? Parent?.Speaker;

    /// <summary>Whether it holds a program's guesses.</summary>
    public bool IsGuess => WordsOf(id).Contains("dmlc");

    /// <summary>The words of its name and its type's name, in small letters.</summary>
    public string[] NameWords => [.. OwnWords, .. WordsOf(type)];

    /// <summary>Its own name counts before its type's.</summary>
    public LineRole Role =>
        LineRoles.Of(OwnWords) is var own and not LineRole.Unknown ? own : LineRoles.Of(WordsOf(type));

    /// <summary>The tier whose annotations this one's stand for one to one: itself, or one above it.</summary>
    public Tier Level => IsSubdivision || Parent is null ? this : Parent.Level;

    public Tier Root => Parent?.Root ?? this;

    public IEnumerable<Tier> Descendants => Children.SelectMany(child => child.Descendants.Prepend(child));

    public bool IsFilled => Annotations.Exists(annotation => annotation.Value.Length > 0);

    public bool HasLetters => Annotations.Exists(annotation => WordKinds.Of(annotation.Value) == WordKind.Word);

    /// <summary>Whether it cuts its parent into words. A word may have a space in it, but few do.</summary>
    public bool HasSingleWords =>
        IsSubdivision && HasLetters && Annotations.Count(word => word.Value.Contains(' ')) * 5 < Annotations.Count;

    /// <summary>
    /// The words of its name but its speaker and its language, which may look like a role, as PS does.
    /// </summary>
    public string[] OwnWords =>
        FlexName().Match(id) is { Success: true } flex
            ? WordsOf(flex.Groups["line"].Value)
            : [.. WordsOf(id.Split('@')[0]).Except(WordsOf(participant))];

    /// <summary>By its own name, by that without its speaker, or by its type.</summary>
    public bool IsNamed(string name) => id == name || id.Split('@')[0] == name || type == name;

    private static string[] WordsOf(string name) =>
        [.. NameWord().Matches(name).Select(word => word.Value.ToLowerInvariant())];

    /// <summary>ELAN names a tier from FLEx by its speaker, its line and its language, as in A_morph-gls-en.</summary>
    [GeneratedRegex(@"^(?:.*_)?(?<line>(?:phrase|word|morph)-(?:txt|gls|lit|note|segnum|pos|msa|cf|hn|type))(?:-|$)")]
    private static partial Regex FlexName();

    /// <summary>A type's name may end in a capital T, as in orthT.</summary>
    [GeneratedRegex("[A-Z]?[a-z]+|[A-Z]+")]
    private static partial Regex NameWord();
}
