using Dmlc.Dictionaries;
using Dmlc.Input;

namespace Dmlc.Formats;

/// <summary>A format of dictionaries.</summary>
/// <param name="name">What a user calls it.</param>
/// <param name="content">What such a file holds, for messages.</param>
internal abstract class LexiconFormat(string name, string content) : FileFormat(name)
{
    /// <summary>
    /// Adds the file's entries, and returns what it took the file for, to follow the words "read as".
    /// </summary>
    public abstract string Read(TextInput input, ReadOptions options, DictionaryBuilder into);

    /// <summary>Whether such a file only goes with a dictionary, and is none by itself.</summary>
    public virtual bool MayHaveNoEntries(FileStart start) => false;

    public string Describe() => $"{Name} ({content})";
}
