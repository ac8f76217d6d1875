using Akka.TestKit.Xunit2;

namespace Dmlc.Tests.Cluster;

/// <summary>Akka's kit gives up after a few seconds, which is too soon while other tests have the cores.</summary>
public abstract class PatientTestKit() : TestKit(Settings)
{
    private const string Settings = """
        akka.test { single-expect-default = 60s, default-timeout = 60s, startup-timeout = 60s }
        akka { logger-startup-timeout = 60s, actor.creation-timeout = 60s }
        """;
}
