using Dmlc.Benchmarks.Harness;
using Dmlc.Partitions;

namespace Dmlc.Benchmarks.Faults;

/// <summary>A kind of job, and the stage of it that is struck.</summary>
internal sealed record Target(string Method, string Vertices, string Stage)
{
    public static readonly Target[] All =
    [
        new("dmlc", "packed", "dmlc"),
        new("dmlc", "token", "dmlc"),
        new("em", "packed", "em"),
        new("dmlc", "packed", "em-2"),
        new("auto", "auto", "dmlc"),
    ];
}

/// <summary>One run's job, and its fault or pair of faults.</summary>
internal sealed record Scenario(int Seed, Target Target, params Fault[] Faults)
{
    /// <summary>In a mixed order, so that any run of seeds meets all faults about equally often.</summary>
    private static readonly Fault[][] Pairs =
    [
        .. FaultKinds
            .All.SelectMany((first, index) => FaultKinds.All.Skip(index + 1).Select(second => new[] { first, second }))
            .Index()
            .OrderBy(pair => SeededHash.Of(seed: 1, pair.Index))
            .Select(pair => pair.Item),
    ];

    private static readonly int Singles = FaultKinds.All.Length * Target.All.Length;

    /// <summary>As many consecutive seeds as this meet every fault on every target, and every pair of faults.</summary>
    public static int Count => Singles + Pairs.Length;

    public string Name => string.Join(" and ", Faults.Select(fault => fault.Name));

    /// <summary>The numbers of targets and of faults have no common factor, so each meets each.</summary>
    public static Scenario Of(int seed)
    {
        int place = seed % Count;
        Target target = Target.All[(seed + (seed / Count)) % Target.All.Length];
        if (place < Singles)
            return new Scenario(seed, target, FaultKinds.All[place % FaultKinds.All.Length]);
        Fault[] pair = [.. Pairs[place - Singles]];
        new Random(seed).Shuffle(pair);
        return new Scenario(seed, target, pair);
    }

    /// <summary>Writes the job's text and dictionary, and returns its arguments.</summary>
    public string[] WriteJob(Bench bench)
    {
        string language = bench.File("language");
        string[] input = Faults.Any(fault => fault.NeedsLargeModel)
            ? MadeUpLanguage.Write(language, sentences: 1500, tags: 300, words: 20_000)
            : MadeUpLanguage.Write(language, sentences: 700, tags: 60);
        string iterations = Target.Stage == "dmlc" ? "5" : "150";
        return
        [
            .. input,
            "--method",
            Target.Method,
            "--iterations",
            iterations,
            "--tolerance",
            "0",
            "--seed",
            $"{Seed}",
        ];
    }
}
