using System.Text.Json;
using System.Text.Json.Serialization;
using Dmlc.Cli.Output;
using Dmlc.Evaluation;
using Dmlc.Training;
using Dmlc.Validation;

namespace Dmlc.Cli.Commands;

/// <summary>The objects that <c>--json</c> prints. Scripts rely on their property names.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    WriteIndented = true,
    NewLine = "\n"
)]
[JsonSerializable(typeof(TrainingReport))]
[JsonSerializable(typeof(MinimizeResult))]
[JsonSerializable(typeof(QuestionList))]
[JsonSerializable(typeof(Score))]
[JsonSerializable(typeof(CrossValidation))]
[JsonSerializable(typeof(ModelFacts))]
internal sealed partial class JsonOutput : JsonSerializerContext
{
    public static void Print(object result, JsonSerializerContext? context = null) =>
        Destination.WriteLines(null, [JsonSerializer.Serialize(result, result.GetType(), context ?? Default)]);
}
