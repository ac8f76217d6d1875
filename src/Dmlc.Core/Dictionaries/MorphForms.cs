using System.Text.RegularExpressions;
using Dmlc.Documents;

namespace Dmlc.Dictionaries;

/// <summary>What linguists write in the place of a form, for morphs that have no fixed letters.</summary>
internal static partial class MorphForms
{
    /// <summary>A stem may really be spelled 0, as a numeral is.</summary>
    public static bool IsNull(string form, Slot slot) =>
        form is "∅" or "Ø" || (form is "0" or "ø" && slot != Slot.Stem);

    /// <param name="form">Without its hyphens.</param>
    /// <param name="kind">What its hyphens or its type show.</param>
    public static Joining JoiningOf(string form, MorphKind kind) =>
        kind switch
        {
            MorphKind.Stem => Joining.Plain,
            _ when CopyPattern().IsMatch(form) => Joining.Copy,
            MorphKind.Clitic => Joining.Clitic,
            MorphKind.Infix => Joining.Infix,
            _ => Joining.Plain,
        };

    /// <summary>FieldWorks writes reduplication as [...] or [C^1][V^1], and grammars as RED or CV.</summary>
    [GeneratedRegex(@"^(\[.+\]|RED|REDUP|RDP|V?(CV)+C?)$")]
    private static partial Regex CopyPattern();
}
