using System.Reflection;
using System.Text;
using Dmlc.Readers;
using Dmlc.Settings;

namespace Dmlc.Tests.Library;

public class OptionTests : InFolder
{
    [Fact]
    public void Every_setting_that_a_message_names_is_an_option()
    {
        Setting[] settings =
        [
            .. typeof(Setting)
                .GetFields(BindingFlags.Public | BindingFlags.Static)
                .Select(field => (Setting)field.GetValue(null)),
        ];
        Assert.Equal(settings.Length, settings.Select(setting => setting.Row.Flag).Distinct().Count());
        Assert.Contains(Setting.Memory, settings);
    }

    [Fact]
    public void Every_option_that_travels_arrives_with_its_value()
    {
        Arrives<TrainingOptions>();
        Arrives<ReadOptions>();
        Arrives<OutputOptions>();
    }

    [Fact]
    public void The_wire_can_name_no_file_and_no_folder() =>
        Assert.All(["tag-map", "scratch", "nonsense"], name =>
            Assert.Throws<InputException>(() =>
                OptionTable.CheckPacked(new() { [name] = ["x"] }, typeof(ReadOptions), typeof(TrainingOptions))
            )
        );

    [Fact]
    public void The_library_writes_every_format_as_the_tool_does()
    {
        string model = SampleModel();
        string text = InRepository("samples/prose.txt");
        Assert.All(FormatTable.Writers, writer =>
        {
            var options = new OutputOptions
            {
                Format = OptionNames.ValueOf<OutputFormat>(writer.Name),
                Offsets = writer.TakesExtras,
                Probabilities = writer.TakesExtras,
            };
            string[] extras = writer.TakesExtras ? ["--offsets", "--probabilities"] : [];
            using var output = new MemoryStream();
            Tagger.Load(model).WriteTagged([text], output, options);
            Assert.Equal(
                Dmlc(["tag", text, "--model", model, "--output-format", writer.Name, .. extras]).Succeeded().Output,
                Encoding.UTF8.GetString(output.ToArray())
            );
        });
    }

    private static void Arrives<T>()
        where T : class, new()
    {
        static string[] Unusual(OptionRow row) =>
            row.IsSwitch ? []
            : row.ValueType.IsEnum ? [OptionNames.Of(OptionNames.Values(row.ValueType).Last())]
            : row.ValueType == typeof(int) ? ["7"]
            : ["0.123"];
        Assert.All(OptionTable.RowsOf(typeof(T)).Where(row => row.Travels), row =>
        {
            T sent = OptionTable.Fill(new T(), new() { [row.Name] = Unusual(row) });
            Assert.NotEqual(new T(), sent);
            Assert.Equal(sent, OptionTable.Fill(new T(), OptionTable.CheckPacked(OptionTable.Pack(sent), typeof(T))));
        });
    }
}
