using Dmlc.Text;

namespace Dmlc.Input.Packing;

/// <summary>How far one file has been unpacked, through all its layers together.</summary>
/// <param name="name">The file.</param>
/// <param name="packedBytes">How much of it has been read.</param>
internal sealed class Expansion(string name, Func<long> packedBytes)
{
    private long expanded;

    public void Add(long bytes)
    {
        expanded += bytes;
        if (Limits.ExpandsTooFar(packedBytes(), expanded))
        {
            throw new InputException(
                name,
                $"it expands more than {Limits.Expansion}-fold, which real text does not. "
                    + "If it is sound, unpack it first."
            );
        }
    }
}
