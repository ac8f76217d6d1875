using System.Runtime.CompilerServices;
using Xunit.Abstractions;

// Classes run side by side, more than there are cores, since many tests wait for a process or a socket.
[assembly: CollectionBehavior(MaxParallelThreads = 5)]
[assembly: TestCollectionOrderer("Dmlc.Tests.Support.TestRun", "Dmlc.Tests")]

namespace Dmlc.Tests.Support;

/// <summary>How the tests are run as a whole.</summary>
public sealed class TestRun : ITestCollectionOrderer
{
    /// <summary>
    /// The cluster's tests go first, since they are long and mostly wait. Those of the tool keep them apart from the
    /// ones that read thousands of damaged files, whose garbage is slow to collect beside live actor systems. The rest
    /// go by name. This only saves time: xUnit keeps to it roughly, and no test may rely on it.
    /// </summary>
    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) =>
        testCollections
            .OrderByDescending(collection => collection.DisplayName.Contains("Dmlc.Tests.Cluster."))
            .ThenByDescending(collection => collection.DisplayName.Contains("Dmlc.Tests.Tool."))
            .ThenBy(collection => collection.DisplayName, StringComparer.Ordinal);

    /// <summary>
    /// The tool is started hundreds of times. Unless it is published, it spends most of a short run on compiling its
    /// loops in full, so the processes of the tests compile them quickly at first.
    /// </summary>
    [ModuleInitializer]
    internal static void StartTheToolQuickly()
    {
        if (Environment.GetEnvironmentVariable("DMLC_EXECUTABLE") is null)
            Environment.SetEnvironmentVariable("DOTNET_TC_QuickJitForLoops", "1");
    }
}
