using System.Text;
using Dmlc.Documents;
using Dmlc.Text;

namespace Dmlc.Formats;

/// <summary>
/// Collects a passage from the pieces between markup, where any run of spaces and line ends is one space.
/// </summary>
internal sealed class PassageBuilder(string file)
{
    private readonly StringBuilder text = new();
    private long firstLine;
    private string label = "";
    private bool needsSpace;

    public bool IsEmpty => text.Length == 0;

    /// <summary>The label that a passage gets if it starts now.</summary>
    public string Label { get; set; } = "";

    public string Document { get; set; } = "";

    public void Add(ReadOnlySpan<char> piece, long line)
    {
        foreach (char character in piece)
        {
            if (character is ' ' or '\t' or '\r' or '\n')
            {
                needsSpace = true;
                continue;
            }

            if (IsEmpty)
                (firstLine, label) = (line, Label);
            else if (needsSpace)
                text.Append(' ');
            text.Append(character);
            needsSpace = false;
        }

        if (text.Length > Limits.SentenceBytes)
        {
            throw new InputException(
                file,
                firstLine,
                $"a paragraph is longer than {Limits.SentenceBytes >> 20} MiB. Split it."
            );
        }
    }

    public void AddSpace() => needsSpace = true;

    /// <summary>Joins the next piece to the last, whatever space came after that.</summary>
    public void DropSpace() => needsSpace = false;

    public void AddLineBreak()
    {
        if (!IsEmpty)
            text.Append('\n');
        needsSpace = false;
    }

    /// <summary>The passage so far, which may be empty. The next piece starts another.</summary>
    public Passage Take()
    {
        var passage = new Passage(text.ToString(), new Anchor(firstLine)) { Label = label, Document = Document };
        text.Clear();
        return passage;
    }
}
