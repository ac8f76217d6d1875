using System.Text.Json.Serialization;

namespace Dmlc.Training;

/// <summary>A finished stage of training.</summary>
internal sealed record StageReport(string Name)
{
    public double Seconds { get; set; }

    /// <summary>The size of the stage's grammar, with the labels of sentence starts and ends.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Labels { get; set; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? InnerLabels { get; set; }

    /// <summary>For EM: one for each iteration, before its update.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public List<double>? LogLikelihoods { get; set; }

    /// <summary>For DMLC: how many tokens had several tags at the start, and after each round.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public List<long>? OpenTokens { get; set; }

    /// <summary>For the integer program: no grammar has fewer labels than this.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? LowerBound { get; set; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public bool? Optimal { get; set; }

    /// <summary>The percentage of gold tags matched, if any were given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Accuracy { get; set; }

    /// <summary>
    /// For the second stage: the percentage of tagged tokens that the model gets right without having seen them.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? CrossValidated { get; set; }

    /// <summary>The same for the first stage alone.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? FirstStageAlone { get; set; }
}

/// <summary>Watches training. It is called on the driver's thread.</summary>
internal class TrainingObserver
{
    public virtual void OnCoverage(Coverage coverage) { }

    public virtual void OnProgress(TrainingProgress step) { }

    public virtual void OnStage(StageReport stage) { }
}
