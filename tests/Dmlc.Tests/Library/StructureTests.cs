using System.Text.RegularExpressions;
using Dmlc.Readers;
using Dmlc.Settings;
using Dmlc.Training;

namespace Dmlc.Tests.Library;

public class StructureTests
{
    /// <summary>
    /// The folders of Dmlc.Core. Each may use only those before it. The files at the top, which are the public face,
    /// come last.
    /// </summary>
    private static readonly string[] Layers =
    [
        "Settings",
        "Storage",
        "Grammars",
        "Documents",
        "Text",
        "Input",
        "Dictionaries",
        "Writing",
        "Formats",
        "Readers",
        "Partitions",
        "Minimization",
        "Runners",
        "Hmm",
        "VectorKernel",
        "EStep",
        "Lexical",
        "Glossing",
        "Validation",
        "Tagging",
        "SecondStage",
        "LowResource",
        "Analyses",
        "ModelFiles",
        "Evaluation",
        "Asking",
        "Approving",
        "Training",
        "Jobs",
        "",
    ];

    private static readonly string Core = InFolder.InRepository("src/Dmlc.Core");

    [Fact]
    public void Layers_point_one_way()
    {
        SourceFile[] files = SourceFiles();
        Assert.Equal(Layers.Order(), files.Select(file => file.Layer).Distinct().Order());

        // An internal type is reached through its folder's namespace, and a public one by its name alone.
        (string Pattern, string Layer)[] ways =
        [
            .. Layers[..^1].Select(layer => ($@"Dmlc\.{layer}\b", layer)),
            .. Layers[..^1]
                .Select(layer => ($@"(?<![.\w]){layer}\.({string.Join('|', TypesIn(files, layer))})\b", layer)),
            .. files.SelectMany(file =>
                file.Types("public").Select(type => ($@"new {type}\b|(?<![.\w]){type}(?=[.?>\[]| \w)", file.Layer))
            ),
        ];
        IEnumerable<string> upward =
            from file in files
            from way in ways
            where
                Array.IndexOf(Layers, way.Layer) > Array.IndexOf(Layers, file.Layer)
                && Regex.IsMatch(file.Code, way.Pattern)
            select $"{file.Name} uses {way.Pattern}";
        Assert.Empty(upward);
    }

    [Fact]
    public void A_flag_of_the_tool_is_spelled_only_where_its_option_is_declared()
    {
        static string WithoutOptions(string code) => Regex.Replace(code, @"(?s)\[Option\(.*?\)\]\n", "");
        static bool HasFlag(SourceFile file) => Regex.IsMatch(WithoutOptions(file.Text), @"[ ""]--[a-z]+[- ,."")]");

        // These two name whole commands of the tool.
        Assert.Equal(
            ["Settings/Setting.cs", "Tagging/WordListMorphology.cs"],
            SourceFiles().Where(HasFlag).Select(file => file.Name).Order()
        );
    }

    [Fact]
    public void No_line_of_code_is_longer_than_120_characters()
    {
        IEnumerable<string> longLines =
            from folder in (string[])["src", "tests", "benchmarks"]
            from path in Directory.GetFiles(InFolder.InRepository(folder), "*.cs", SearchOption.AllDirectories)
            where !Regex.IsMatch(path, @"[/\\](obj|bin)[/\\]")
            from line in File.ReadLines(path).Index()
            where line.Item.Length > 120
            select $"{path}:{line.Index + 1}";
        Assert.Empty(longLines);
    }

    [Fact]
    public void The_build_context_has_what_the_image_copies_and_no_more()
    {
        IEnumerable<string> copied = File.ReadLines(InFolder.InRepository("deploy/Dockerfile"))
            .Where(line => Regex.IsMatch(line, "^COPY (?!--from)"))
            .SelectMany(line => line.Split(' ')[1..^1]);
        IEnumerable<string> admitted = File.ReadLines(InFolder.InRepository(".dockerignore"))
            .Where(line => line.StartsWith('!'))
            .Select(line => line[1..]);
        Assert.Equal(copied.Distinct().Order(), admitted.Order());
    }

    [Fact]
    public void Every_method_and_format_that_a_caller_can_name_has_one_line_in_its_table()
    {
        static void AreAllIn(Type named, IEnumerable<string> table) =>
            Assert.All(OptionNames.Values(named), value => Assert.Single(table, OptionNames.Of(value)));
        Assert.Equal(Enum.GetValues<TrainingMethod>(), Methods.All.Select(method => method.Id).Order());
        AreAllIn(typeof(TextFormat), FormatTable.Texts.Select(format => format.Name));
        AreAllIn(typeof(DictionaryFormat), FormatTable.Lexicons.Select(format => format.Name));
        AreAllIn(typeof(OutputFormat), FormatTable.Writers.Select(writer => writer.Name));
    }

    [Fact]
    public void A_format_that_has_no_reader_is_refused_and_not_read_as_another()
    {
        string list = InFolder.InRepository("samples/dict.tsv");
        Assert.Throws<InputException>(() =>
            TagDictionary.Load(list, new() { DictionaryFormat = (DictionaryFormat)99 })
        );
        Assert.Throws<InputException>(() => TaggedSentence.Load(list, new() { TextFormat = (TextFormat)99 }));
    }

    private static IEnumerable<string> TypesIn(SourceFile[] files, string layer) =>
        files.Where(file => file.Layer == layer).SelectMany(file => file.Types("(?:public|internal)"));

    private static SourceFile[] SourceFiles() =>
        [
            .. Directory
                .GetFiles(Core, "*.cs", SearchOption.AllDirectories)
                .Select(path => new SourceFile(
                    Path.GetRelativePath(Core, path).Replace('\\', '/'),
                    File.ReadAllText(path)
                ))
                .Where(file => file.Layer is not ("obj" or "bin")),
        ];

    private sealed record SourceFile(string Name, string Text)
    {
        public string Layer => Name.Contains('/') ? Name.Split('/')[0] : "";

        /// <summary>Without comments and plain strings.</summary>
        public string Code { get; } = Regex.Replace(Text, @"(?<!\$)""[^""\n]*""|//.*", "");

        public IEnumerable<string> Types(string access) =>
            Regex
                .Matches(Code, $@"^{access} (?:[a-z]+ )+(\w+)", RegexOptions.Multiline)
                .Select(type => type.Groups[1].Value);
    }
}
