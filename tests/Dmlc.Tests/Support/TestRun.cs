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
    /// By name, so that every run is alike. That puts the cluster's tests first, which are long and mostly wait, and
    /// leaves short ones to fill the cores at the end.
    /// </summary>
    public IEnumerable<ITestCollection> OrderTestCollections(IEnumerable<ITestCollection> testCollections) =>
        testCollections.OrderBy(collection => collection.DisplayName, StringComparer.Ordinal);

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
