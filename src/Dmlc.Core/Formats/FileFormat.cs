namespace Dmlc.Formats;

/// <summary>
/// All that Dmlc knows of one format: how it is recognised, how it is read, and how it is written if it can be.
/// A format holds no state, and has one line in <c>Readers/FormatTable.cs</c>.
/// </summary>
/// <param name="name">What a user calls it, in small letters.</param>
internal abstract class FileFormat(string name)
{
    public string Name => name;

    /// <summary>How tagged text is written in it; null if it is only read.</summary>
    public virtual FormatWriter? Writer => null;

    /// <summary>
    /// Whether the start of a file shows this format. It is asked only if no earlier format of the table has said yes.
    /// </summary>
    public abstract bool Recognises(FileStart start);
}
