using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace Dmlc.Storage;

/// <summary>Writes the pieces of stored files: little-endian numbers, and arrays after their length.</summary>
internal sealed class BinaryOutput(int capacity = 1 << 12)
{
    private readonly Buffer<byte> bytes = new(capacity);

    public ReadOnlySpan<byte> Bytes => bytes.Span;

    public ReadOnlyMemory<byte> Memory => bytes.Memory;

    public void Value<T>(T value)
        where T : unmanaged => MemoryMarshal.Write(bytes.Extend(Unsafe.SizeOf<T>()), in value);

    public void Array<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        Value(values.Length);
        bytes.Add(MemoryMarshal.AsBytes(values));
    }

    /// <summary>Whatever <paramref name="write"/> writes, as an array of bytes.</summary>
    public void Part(Action<BinaryOutput> write)
    {
        int lengthAt = bytes.Count;
        Value(0);
        write(this);
        MemoryMarshal.Write(bytes.Span[lengthAt..], bytes.Count - lengthAt - sizeof(int));
    }

    public void Text(string text) => Array<byte>(Encoding.UTF8.GetBytes(text));

    /// <summary>A missing text is written as an empty one.</summary>
    public void TextOrNull(string? text) => Text(text ?? "");

    /// <summary>Their number, and then each one, which must take four bytes or more.</summary>
    public void Items<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        Value(items.Count);
        foreach (T item in items)
            write(item);
    }

    public void Texts(IReadOnlyList<string> texts)
    {
        Value(texts.Count);
        foreach (string text in texts)
            Text(text);
    }

    public void Words(WordTable words, int from = 0)
    {
        Value(words.Count - from);
        for (int id = from; id < words.Count; id++)
            Array(words[id]);
    }
}

/// <summary>
/// Reads what <see cref="BinaryOutput"/> wrote. Anything out of bounds is an <see cref="InvalidDataException"/>.
/// </summary>
internal sealed class BinaryInput(ReadOnlyMemory<byte> bytes)
{
    private int position;

    public bool AtEnd => position == bytes.Length;

    public static void Require(bool condition)
    {
        if (!condition)
            throw new InvalidDataException("its parts do not fit together");
    }

    public T Value<T>()
        where T : unmanaged => MemoryMarshal.Read<T>(Take(Unsafe.SizeOf<T>()));

    public T[] Array<T>()
        where T : unmanaged
    {
        long length = Value<int>();
        return MemoryMarshal.Cast<byte, T>(Take(length * Unsafe.SizeOf<T>())).ToArray();
    }

    /// <summary>One number that is not negative, and small enough to be added to others.</summary>
    public double Weight()
    {
        double weight = Value<double>();
        Require(weight is >= 0 and <= float.MaxValue);
        return weight;
    }

    /// <summary>An array of numbers that are finite and not negative.</summary>
    public float[] Weights() => Floats(least: 0, most: float.MaxValue);

    /// <summary>An array of numbers above 0 and at most 1.</summary>
    public float[] Probabilities() => Floats(least: float.Epsilon, most: 1);

    /// <summary>An array of counts that are not negative, and whose sum leaves room for more.</summary>
    public long[] Counts()
    {
        long[] counts = Array<long>();
        long room = long.MaxValue / 4;
        foreach (long count in counts)
        {
            Require(count >= 0 && count <= room);
            room -= count;
        }
        return counts;
    }

    /// <summary>An array of bytes, to be read by itself.</summary>
    public BinaryInput Part()
    {
        int length = Take(Value<int>()).Length;
        return new BinaryInput(bytes.Slice(position - length, length));
    }

    /// <summary>The next of the words that <see cref="BinaryOutput.Words"/> wrote after their number.</summary>
    public ReadOnlySpan<byte> Word() => Take(Value<int>());

    public string Text() => Encoding.UTF8.GetString(Take(Value<int>()));

    public string? TextOrNull() => Text() is { Length: > 0 } text ? text : null;

    public T[] Items<T>(Func<BinaryInput, T> read)
    {
        var items = new T[ItemCount()];
        for (int i = 0; i < items.Length; i++)
            items[i] = read(this);
        return items;
    }

    public string[] Texts()
    {
        string[] texts = new string[ItemCount()];
        for (int i = 0; i < texts.Length; i++)
            texts[i] = Text();
        return texts;
    }

    public WordTable Words()
    {
        int count = ItemCount();
        var words = new WordTable(count);
        for (int id = 0; id < count; id++)
            Require(words.Add(Word()) == id);
        return words;
    }

    /// <summary>A table that has the words of another first, and then those that are read.</summary>
    public WordTable WordsAfter(WordTable first)
    {
        WordTable words = first.Copy();
        int end = first.Count + ItemCount();
        for (int id = first.Count; id < end; id++)
            Require(words.Add(Word()) == id);
        return words;
    }

    /// <summary>A count of items of four bytes or more, checked before anything is allocated for them.</summary>
    public int ItemCount()
    {
        int count = Value<int>();
        Require(count >= 0 && count <= (bytes.Length - position) / sizeof(int));
        return count;
    }

    private float[] Floats(float least, float most)
    {
        float[] values = Array<float>();
        foreach (float value in values)
            Require(value >= least && value <= most);
        return values;
    }

    private ReadOnlySpan<byte> Take(long length)
    {
        Require(length >= 0 && length <= bytes.Length - position);
        position += (int)length;
        return bytes.Span.Slice(position - (int)length, (int)length);
    }
}
