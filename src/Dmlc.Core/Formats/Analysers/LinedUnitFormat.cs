using Dmlc.Storage;
using Dmlc.Text;

namespace Dmlc.Formats.Analysers;

/// <summary>An analyser's output in which a unit is several lines.</summary>
internal abstract class LinedUnitFormat(string name) : UnitFormat(name)
{
    /// <summary>The length of a text's first line with its end, which may be a NUL.</summary>
    public static int LineLength(ReadOnlySpan<byte> text) =>
        text.IndexOfAny((byte)'\n', (byte)0) is >= 0 and var end ? end + 1 : text.Length;

    public override BlockParser NewParser(ParserSetup setup) => new LinedUnitParser(this);

    /// <summary>The unit loses the lines of the readings that were not kept.</summary>
    public override byte[] Rewrite(TextBlock block, Extent unit, UnitChoice choice, OutputOptions options)
    {
        var kept = new Buffer<byte>(unit.Length);
        int copied = unit.Start;
        List<Extent> readings = choice.Places.Length == 0 ? [] : ReadingsOf(block, unit);
        for (int place = 0; place < readings.Count; place++)
        {
            if (choice.Places.Contains(place))
                continue;
            kept.Add(block.Text[copied..readings[place].Start]);
            copied = readings[place].End;
        }

        kept.Add(block.Text[copied..unit.End]);
        return kept.ToArray();
    }

    public abstract bool StartsUnit(ReadOnlySpan<byte> line);

    /// <summary>Whether a line belongs to the unit that has this first line.</summary>
    public abstract bool ContinuesUnit(ReadOnlySpan<byte> first, ReadOnlySpan<byte> line);

    /// <summary>A unit's form, from its first line.</summary>
    public abstract ReadOnlySpan<byte> FormOf(ReadOnlySpan<byte> first);

    /// <summary>A unit as <see cref="StreamText"/> has it.</summary>
    public abstract string TextOf(TextBlock block, Extent unit);

    /// <summary>The lines of each reading that has not been removed.</summary>
    protected abstract List<Extent> ReadingsOf(TextBlock block, Extent unit);
}
