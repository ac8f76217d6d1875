using System.Globalization;
using Dmlc.Documents;
using Dmlc.Text;

namespace Dmlc.Formats.Glossed;

/// <summary>Makes Toolbox texts. The markers of speakers and times are those that ELAN imports.</summary>
internal sealed class ToolboxForm : DocumentForm
{
    /// <summary>A line of analyses is a person's or Dmlc's as a whole.</summary>
    public override bool FillsGaps => false;

    public override string NewFile(IReadOnlyList<Passage> passages, WritingSystems systems)
    {
        List<string> lines = [@"\_sh v3.0  400  Text"];
        void Add(string marker, string? value)
        {
            if (value is not null)
                lines.Add($"\\{marker} {string.Join(' ', AlignedLine.Of(value.ReplaceLineEndings(" ")).Cells)}");
        }

        static string? Seconds(long? milliseconds) =>
            (milliseconds / 1000.0)?.ToString("F3", CultureInfo.InvariantCulture);
        foreach ((int number, Passage passage) in passages.Index())
        {
            lines.Add("");
            if (number == 0 || passage.Document != passages[number - 1].Document)
                Add("id", passage.Document);
            Add("ref", passage.Label.Length > 0 ? passage.Label : $"{number + 1:D4}");
            Add("ELANBegin", Seconds(passage.Time?.Start));
            Add("ELANEnd", Seconds(passage.Time?.End));
            Add("ELANParticipant", passage.Speaker);
            if (passage.Tokens.All(token => token.Approved.IsEmpty))
                Add("tx", passage.Text);
            else
                lines.AddRange(AnalysedLines(passage.Tokens));
            foreach (Translation translation in passage.Translations)
                Add("ft", translation.Text);
        }

        return string.Join('\n', lines) + "\n";
    }

    public override OpenDocument Open(string name, string text, ReadOptions options) =>
        new ToolboxDocument(name, text, options);

    private static List<string> AnalysedLines(IReadOnlyList<Token> tokens) =>
        ToolboxLines.Of(
            "tx",
            [.. tokens.Select(token => token.Text.ReplaceLineEndings(" ").Replace(' ', '_'))],
            [.. tokens.Select(token => WordKinds.Of(token.Text) == WordKind.Mark ? null : token.Approved)],
            ToolboxMarkers.Usual
        );
}
