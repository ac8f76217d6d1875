using System.Text.RegularExpressions;

namespace Dmlc.Tests.Tool;

public class DocumentationTests : InFolder
{
    [FactWith(Needs.Linux)]
    public void The_tutorial_runs_from_a_word_list_and_prose_to_CoNLL_U()
    {
        Directory.CreateSymbolicLink(PathOf("samples"), InRepository("samples"));
        Shell(string.Join('\n', Blocks("docs/tutorial.md", "sh"))).Succeeded();
        string[] lines = File.ReadAllLines(PathOf("tagged.conllu"));
        Assert.Equal("# text = The ferry leaves the dock at dawn.", lines[0]);
        Assert.Contains(lines, line => line.StartsWith("2\tpuffin\t_\tNOUN\t", StringComparison.Ordinal));
    }

    [Fact]
    public void Every_setting_and_flag_is_documented()
    {
        string docs = string.Concat(Directory.GetFiles(InRepository("docs"), "*.md").Select(File.ReadAllText));
        IEnumerable<string> settings = Node.NodeSettings.Load([]).Config.GetConfig("dmlc").AsEnumerable().Select(setting => "dmlc." + setting.Key);
        IEnumerable<string> flags = Dmlc("--help").Output.Split("Commands:")[1].Split('\n', StringSplitOptions.RemoveEmptyEntries).Where(line => line.Length > 2 && line[2] != ' ')
            .SelectMany(line => Dmlc(line.Trim().Split(' ')[0], "--help").Output.Split([' ', ',', '\n', '.', ';']).Where(word => word.StartsWith("--", StringComparison.Ordinal)));
        Assert.Contains("--min-workers", flags);
        Assert.All(settings.Concat(flags).Distinct(), name => Assert.Contains(name, docs));
    }

    private static IEnumerable<string> Blocks(string page, string language) =>
        Regex.Matches(File.ReadAllText(InRepository(page)), $"```{language}\n(.*?)```", RegexOptions.Singleline).Select(block => block.Groups[1].Value);
}
