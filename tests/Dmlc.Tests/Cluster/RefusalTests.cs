using System.Net;
using System.Runtime.Serialization;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Akka.Actor;
using Akka.Configuration;
using Dmlc.Coordinator.Http;
using Dmlc.EmWorkers;
using Dmlc.Node;
using Dmlc.Protocol;

namespace Dmlc.Tests.Cluster;

public class RefusalTests : InFolder
{
    [Fact]
    public async Task The_API_needs_its_token_and_health_does_not()
    {
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 0, token: "right");
        foreach (string route in (string[])["api/status", "api/jobs/a", "api/jobs/a/model", "metrics"])
        {
            Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync(cluster, HttpMethod.Get, route));
            Assert.Equal(
                HttpStatusCode.Unauthorized,
                await StatusAsync(cluster, HttpMethod.Get, route, ("Authorization", "Bearer wrong"))
            );
        }
        Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync(cluster, HttpMethod.Put, "api/jobs/a"));
        Assert.Equal(
            HttpStatusCode.OK,
            await StatusAsync(cluster, HttpMethod.Get, "metrics", ("Authorization", "Bearer right"))
        );
        Assert.Equal(HttpStatusCode.OK, await StatusAsync(cluster, HttpMethod.Get, "healthz"));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await StatusAsync(cluster, HttpMethod.Get, "readyz"));
        Dmlc("status", "--cluster", cluster.Coordinator.Url.ToString()).Refused("DMLC_TOKEN");
        Assert.Equal(
            0,
            (int)
                Dmlc(
                    "status",
                    "--cluster",
                    cluster.Coordinator.Url.ToString(),
                    "--token-file",
                    Write("t", "right\n"),
                    "--json"
                ).Json["workers"]
        );
    }

    [Fact]
    public async Task Off_loopback_a_token_is_made_and_required()
    {
        await using var node = await Coordinator.CoordinatorNode.StartAsync(
            new(TestCluster.With(""), Folder) { Endpoint = new NodeEndpoint(Bind: "0.0.0.0") }
        );
        var url = new Uri($"http://127.0.0.1:{node.Url.Port}");
        using CoordinatorClient stranger = new(url, null),
            owner = new(url, File.ReadAllText(PathOf("token")).Trim());
        await Assert.ThrowsAsync<InputException>(() => stranger.StatusAsync(CancellationToken.None));
        Assert.Empty((await owner.StatusAsync(CancellationToken.None)).Jobs);
    }

    [Fact]
    public async Task A_web_page_cannot_drive_a_coordinator_on_loopback()
    {
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 0);
        Assert.Equal(
            HttpStatusCode.Forbidden,
            await StatusAsync(cluster, HttpMethod.Get, "api/status", ("Host", "rebound.example"))
        );
        Assert.Equal(
            HttpStatusCode.Forbidden,
            await StatusAsync(cluster, HttpMethod.Post, "api/jobs/a/cancel", ("Origin", "http://page.example"))
        );
        Assert.Equal(
            HttpStatusCode.Forbidden,
            await StatusAsync(cluster, HttpMethod.Post, "api/jobs/a/cancel", ("Origin", "null"))
        );
        Assert.Equal(
            HttpStatusCode.NotFound,
            await StatusAsync(
                cluster,
                HttpMethod.Post,
                "api/jobs/a/cancel",
                ("Origin", cluster.Coordinator.Url.GetLeftPart(UriPartial.Authority))
            )
        );
    }

    [Fact]
    public async Task Oversized_malformed_and_surplus_jobs_are_refused_and_leave_nothing()
    {
        await using TestCluster cluster = await TestCluster.StartAsync(
            Folder,
            0,
            "dmlc { max-upload = 20KiB, max-queue = 1 }"
        );
        using Toy small = Toy.Random(new Random(1)),
            large = Toy.Random(new Random(1), sentences: 5000);
        Assert.Contains(
            "dmlc.max-upload",
            (await Assert.ThrowsAsync<InputException>(() => cluster.SubmitAsync(large, new()))).Message
        );
        Assert.Contains(
            "TrainingOptions.Iterations",
            (
                await Assert.ThrowsAsync<InputException>(() => cluster.SubmitAsync(small, new() { Iterations = -1 }))
            ).Message
        );
        await AssertBadRequestAsync(cluster, "api/jobs/a", "not a job"u8.ToArray(), "not a Dmlc job");
        Assert.Empty(Directory.GetFileSystemEntries(PathOf("jobs")));

        await cluster.SubmitAsync(small, new(), name: "../../escape");
        Assert.Contains(
            "queue is full",
            (await Assert.ThrowsAsync<InvalidOperationException>(() => cluster.SubmitAsync(small, new()))).Message
        );
        Assert.Matches(@"^\d+$", Path.GetFileName(Assert.Single(Directory.GetFileSystemEntries(PathOf("jobs")))));
    }

    [Fact]
    public async Task A_sound_job_with_one_bad_parameter_is_refused_for_that_parameter()
    {
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 0);
        using var toy = Toy.Random(new Random(1));
        byte[] job = await toy.PackageAsync(new());
        await AssertBadRequestAsync(cluster, "api/jobs/..%2F..%2Fb", job, "id is up to");
        await AssertBadRequestAsync(cluster, "api/jobs/a?vertices=many", job, "vertices is");
        await AssertBadRequestAsync(cluster, "api/jobs/a?minWorkers=-1", job, "minWorkers is");
        await AssertBadRequestAsync(cluster, "api/jobs/a?name=" + new string('n', 201), job, "name is up to");
        Assert.Empty(cluster.Coordinator.Queue.All);
        Assert.Equal(
            HttpStatusCode.Created,
            (await PutAsync(cluster, "api/jobs/a?vertices=packed&minWorkers=2", job)).Status
        );
    }

    [Fact]
    public async Task A_worker_of_another_version_is_refused_and_stops()
    {
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 0);
        Task worker = cluster.AddWorker(change: options => options with { Version = "0.0.1" });
        Assert.Contains(
            "same release",
            (await Assert.ThrowsAsync<WorkerRefusedException>(() => worker.WaitAsync(TimeSpan.FromMinutes(1)))).Message
        );
        Assert.Single(Akka.Cluster.Cluster.Get(cluster.Coordinator.Link.System).State.Members);
    }

    [Fact]
    public async Task An_unregistered_type_is_neither_sent_nor_built()
    {
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 0);
        ActorSystem system = cluster.Coordinator.Link.System;
        Assert.IsType<WireSerializer>(system.Serialization.FindSerializerFor(new Hello()));
        Assert.IsType<WireSerializer>(system.Serialization.FindSerializerFor(new Order()));
        Assert.Throws<SerializationException>(() => system.Serialization.Serialize(new Intruder()));
        Assert.Throws<SerializationException>(() =>
            system.Serialization.Deserialize([], WireSerializer.Id, typeof(Intruder).AssemblyQualifiedName)
        );

        // A peer with Akka's defaults sends it as JSON, and then a message that is allowed.
        using var peer = ActorSystem.Create(
            "peer",
            ConfigurationFactory.ParseString(
                "akka { loglevel = OFF, actor.provider = remote, "
                    + "remote.dot-netty.tcp { hostname = 127.0.0.1, port = 0 } }"
            )
        );
        ActorSelection blobs = peer.ActorSelection($"{NodeSystem.AddressOf(system)}/user/blobs");
        var intruder = new Intruder();
        int built = Intruder.Built;
        await LogShowsAsync(system, "unregistered type", () => blobs.Tell(intruder, ActorRefs.NoSender));
        await blobs.ResolveOne(TimeSpan.FromMinutes(1));
        Assert.Equal(built, Intruder.Built);
    }

    [Fact]
    public async Task Akkas_own_serializers_for_any_protobuf_or_actor_type_are_out_of_use()
    {
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 0);
        var serialization = cluster.Coordinator.Link.System.Serialization;
        Assert.IsType<WireSerializer>(serialization.FindSerializerForType(typeof(Google.Protobuf.IMessage)));
        Assert.Throws<SerializationException>(() =>
            serialization.Deserialize([], RefusingProtobuf.Id, typeof(Hello).AssemblyQualifiedName)
        );
        Assert.Throws<SerializationException>(() => serialization.Deserialize([], RefusingDeployment.Id, ""));
    }

    [Fact]
    public async Task With_TLS_a_node_of_another_authority_cannot_join()
    {
        using X509Certificate2 ours = Authority("ours"),
            theirs = Authority("theirs");
        string Settings(X509Certificate2 issuer, string name) =>
            $$"""
                dmlc.tls {
                  enabled = on
                  certificate = "{{Issue(issuer, name)}}"
                  key = "{{PathOf(name + ".key")}}"
                  authority = "{{PathOf(name + ".ca")}}"
                }
                """;
        Write("member.ca", ours.ExportCertificatePem());
        // The stranger trusts our authority, so only the coordinator's own check can keep it out.
        Write("stranger.ca", $"{ours.ExportCertificatePem()}\n{theirs.ExportCertificatePem()}");
        string member = Settings(ours, "member");
        await using TestCluster cluster = await TestCluster.StartAsync(PathOf("data"), 1, member);

        ActorSystem coordinator = cluster.Coordinator.Link.System;
        ActorSelection RosterFrom(ActorSystem node) =>
            node.ActorSelection(
                $"{NodeSystem.AddressOf(node).WithPort(NodeSystem.AddressOf(coordinator).Port)}/user/roster"
            );
        foreach (string settings in (string[])[Settings(theirs, "stranger"), ""])
        {
            // Silence could be a slow machine, so the coordinator must be seen to fail the handshake.
            using ActorSystem outsider = NodeSystem.Start(
                TestCluster.With(settings),
                new NodeEndpoint(),
                NodeSystem.WorkerRole
            );
            await LogShowsAsync(coordinator, "TLS", () =>
                RosterFrom(outsider).Tell(new Identify(1), ActorRefs.NoSender)
            );
            await Assert.ThrowsAsync<ActorNotFoundException>(() =>
                RosterFrom(outsider).ResolveOne(TimeSpan.FromSeconds(1))
            );
        }
        using (
            ActorSystem insider = NodeSystem.Start(TestCluster.With(member), new NodeEndpoint(), NodeSystem.WorkerRole)
        )
        {
            await RosterFrom(insider).ResolveOne(TimeSpan.FromMinutes(1));
        }

        using var toy = Toy.Random(new Random(1));
        Assert.Equal(
            Toy.BytesOf(toy.Train(new()).Model),
            await cluster.ModelAsync(await cluster.SubmitAsync(toy, new()))
        );
    }

    [Theory]
    [InlineData("dmlc.max-queue = none", "dmlc.max-queue")]
    [InlineData("dmlc.max-qeue = 3", "does not exist")]
    [InlineData("dmlc.worker-timeout = soon", "such as 5s")]
    [InlineData("dmlc.tls.enabled = on", "dmlc.tls.certificate")]
    public void A_bad_setting_is_named(string setting, string message) =>
        Dmlc("coordinator", "--port", "0", "--http-port", "0", "--data", "data", "--config", Write("c.conf", setting))
            .Refused(message);

    private static async Task<HttpStatusCode> StatusAsync(
        TestCluster cluster,
        HttpMethod method,
        string route,
        params (string Name, string Value)[] headers
    )
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var request = new HttpRequestMessage(method, new Uri(cluster.Coordinator.Url, route))
        {
            Content = method == HttpMethod.Put ? new StringContent("not a job") : null,
        };
        Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
        return (await http.SendAsync(request)).StatusCode;
    }

    /// <summary>Does something, and waits until a node logs a warning or an error with some text in it.</summary>
    private static async Task LogShowsAsync(ActorSystem system, string text, Action act)
    {
        var seen = new TaskCompletionSource();
        IActorRef listener = system.ActorOf(Props.Create(() => new LogListener(text, seen)));
        system.EventStream.Subscribe(listener, typeof(Akka.Event.Warning));
        system.EventStream.Subscribe(listener, typeof(Akka.Event.Error));
        act();
        await seen.Task.WaitAsync(TimeSpan.FromMinutes(1));
    }

    private static async Task<(HttpStatusCode Status, string Body)> PutAsync(
        TestCluster cluster,
        string route,
        byte[] content
    )
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using HttpResponseMessage response = await http.PutAsync(
            new Uri(cluster.Coordinator.Url, route),
            new ByteArrayContent(content)
        );
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    private static async Task AssertBadRequestAsync(TestCluster cluster, string route, byte[] content, string reason)
    {
        (HttpStatusCode status, string body) = await PutAsync(cluster, route, content);
        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains(reason, body);
    }

    private static X509Certificate2 Authority(string name)
    {
        var request = new CertificateRequest(
            $"CN={name}",
            ECDsa.Create(ECCurve.NamedCurves.nistP256),
            HashAlgorithmName.SHA256
        );
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(true, false, 0, true));
        return request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-2), DateTimeOffset.UtcNow.AddDays(2));
    }

    private string Issue(X509Certificate2 issuer, string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        Write(name + ".key", key.ExportPkcs8PrivateKeyPem());
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        return Write(
            name + ".crt",
            request
                .Create(issuer, DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1), [1])
                .ExportCertificatePem()
        );
    }

    private sealed class LogListener : ReceiveActor
    {
        public LogListener(string text, TaskCompletionSource seen) =>
            Receive<Akka.Event.LogEvent>(
                entry => $"{entry.Message} {entry.Cause}".Contains(text),
                _ =>
                {
                    seen.TrySetResult();
                }
            );
    }

    public sealed class Intruder
    {
        public Intruder() => Built++;

        public static int Built { get; private set; }
    }
}
