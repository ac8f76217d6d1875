using System.IO.Hashing;
using System.Text;
using Dmlc.Partitions;
using Dmlc.Storage;

namespace Dmlc.Lexical.Inflection;

/// <summary>A way to make a form of a headword: "cities" is "city" with the cut "y" and the ending "ies".</summary>
/// <param name="Beginning">What is put before the headword.</param>
/// <param name="Cut">What is taken off its end.</param>
/// <param name="Ending">What is then added.</param>
/// <param name="AddsCapital">Whether the form has a capital inside a sentence, and the headword has none.</param>
/// <param name="Tag">The headword's tag, which the form keeps.</param>
internal readonly record struct Rule(string Beginning, string Cut, string Ending, bool AddsCapital, int Tag)
{
    /// <summary>
    /// A hash that stands for the rule, since a text suggests millions of rules and few are worth their strings.
    /// </summary>
    public long Key =>
        KeyOf(
            HashOf(Encoding.UTF8.GetBytes(Beginning), Encoding.UTF8.GetBytes(Ending)),
            HashOf(Encoding.UTF8.GetBytes(Cut), []),
            AddsCapital,
            Tag
        );

    public static long HashOf(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second) =>
        (long)XxHash3.HashToUInt64(second, seed: (long)XxHash3.HashToUInt64(first));

    public static long KeyOf(long addedHash, long cutHash, bool addsCapital, int tag) =>
        (long)SeededHash.Of(addedHash, cutHash, addsCapital ? 1 : 0, tag);

    public static Rule Read(BinaryInput input) =>
        new(input.Text(), input.Text(), input.Text(), input.Value<byte>() != 0, input.Value<int>());

    public void Write(BinaryOutput output)
    {
        output.Text(Beginning);
        output.Text(Cut);
        output.Text(Ending);
        output.Value(AddsCapital);
        output.Value(Tag);
    }
}

/// <summary>
/// A rule, the expected number of the text's words that follow it, and the clearest of them with its headword.
/// </summary>
internal sealed record LearnedRule(Rule Rule, float Words, int Example, int ExampleHeadword);
