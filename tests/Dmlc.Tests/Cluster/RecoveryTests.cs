using Dmlc.Coordinator.Jobs;
using Dmlc.Coordinator.Runs;
using Dmlc.Partitions;
using Dmlc.Protocol;
using Dmlc.Storage;

namespace Dmlc.Tests.Cluster;

public class RecoveryTests : InFolder
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_job_resumes_after_a_restart_even_from_a_damaged_checkpoint(bool damage)
    {
        using var toy = Toy.Random(new Random(1), sentences: 50);
        var options = new TrainingOptions
        {
            Method = TrainingMethod.Dmlc,
            Iterations = 400,
            Tolerance = 0,
        };
        Job job;
        await using (TestCluster first = await TestCluster.StartAsync(Folder, 1))
        {
            job = await first.SubmitAsync(toy, options);
            await TestCluster.Until(() => job.Detailed().Details is { Current.Name: "em-1", Step: > 40 });
            first.Coordinator.Dispatcher.Dispose();
        }
        long done = job.Detailed().Details.Statistics is var before ? before.Passes.Steps + before.Rounds.Steps : 0;
        byte[] checkpoint = await File.ReadAllBytesAsync(job.Folder.Checkpoint);
        checkpoint[checkpoint.Length / 2] ^= (byte)(damage ? 1 : 0);
        await File.WriteAllBytesAsync(job.Folder.Checkpoint, checkpoint);

        await using TestCluster second = await TestCluster.StartAsync(Folder, 2);
        Job resumed = second.Coordinator.Queue.Find(job.Summary.Id);
        Assert.Equal(Toy.BytesOf(toy.Train(options).Model), await second.ModelAsync(resumed));
        Assert.InRange(
            resumed.Detailed().Details.Statistics.ReplayedSteps,
            damage ? 1 : done,
            damage ? done - 1 : done
        );
    }

    [Fact]
    public void A_checkpoint_on_a_full_disk_keeps_what_it_has()
    {
        byte[] disk = new byte[100];
        var total = new Tally([1, 2, 3]);
        using (var writing = new Checkpoint(new FullDisk(disk), long.MaxValue, Serilog.Log.Logger))
        {
            for (ulong step = 0; step < 50; step++)
                writing.Append(step, total);
        }
        using var reading = new Checkpoint(new MemoryStream(disk), long.MaxValue, Serilog.Log.Logger);
        Assert.InRange(
            Enumerable
                .Range(0, 50)
                .TakeWhile(step => CountsCodec.Encode(total).Equals(reading.Next((ulong)step)))
                .Count(),
            1,
            5
        );
    }

    [Fact]
    public async Task A_data_folder_of_format_version_1_opens_whole_and_a_newer_one_is_refused()
    {
        CopyDataFolder("v1-data");
        await using (TestCluster cluster = await TestCluster.StartAsync(Folder, 1))
        {
            Job[] jobs = cluster.Coordinator.Queue.All;
            Assert.Equal(["finished", "interrupted", "queued"], jobs.Select(job => job.Summary.Name));
            foreach (Job job in jobs)
            {
                Assert.Equal(
                    "NOUN",
                    Tagger.Load(Write("model", await cluster.ModelAsync(job))).Tag(["the", "window"])[1].Tag
                );
            }

            Assert.Contains("another coordinator", RefusalOfFolder());
        }
        Write("format", "2\n");
        Assert.Contains("newer", RefusalOfFolder());
    }

    [Theory]
    [InlineData("v1-data-v2-job", "DET", "PLURAL", "Mark")]
    [InlineData("v1-data-v3-job", "DET", "NOUN", "Stop")]
    [InlineData("v1-data-v4-job", "det", "n", "End")]
    [InlineData("v1-data-v5-job", "DET", "NOUN", "Stop")]
    public async Task A_queued_job_of_each_package_version_keeps_its_options(
        string fixture,
        string the,
        string boats,
        string stop
    )
    {
        CopyDataFolder(fixture);
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 1);
        byte[] model = await cluster.ModelAsync(Assert.Single(cluster.Coordinator.Queue.All));
        Assert.Equal(
            [the, boats, stop],
            Tagger.Load(Write("model", model)).Tag(["The", "boats", "."]).Select(word => word.Tag)
        );
    }

    [Fact]
    public async Task A_job_waits_for_a_worker_and_workers_too_small_for_their_share_use_their_disks()
    {
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, 0);
        using var toy = Toy.Random(new Random(1), tags: 10, words: 200, sentences: 2000, longest: 15);
        Job job = await cluster.SubmitAsync(toy, new());
        await TestCluster.Until(() => job.Summary.Waiting == "waiting for a worker; none is up");

        var scratch = new Scratch(1000);
        _ = cluster.AddWorker(change: options => options with { Scratch = scratch });
        Assert.Equal(Toy.BytesOf(toy.Train(new()).Model), await cluster.ModelAsync(job));
        Assert.True(scratch.SpilledBytes > 4 * toy.Stream.Length);
    }

    [FactWith(Needs.Chromium)]
    public async Task The_status_page_shows_a_running_job_and_its_name_stays_text()
    {
        await using TestCluster cluster = await TestCluster.StartAsync(PathOf("data"), 2);
        using var toy = Toy.Random(new Random(1), sentences: 50);
        await cluster.ModelAsync(await cluster.SubmitAsync(toy, new()));
        Dmlc(["submit", .. Sample, "--detach", "--min-workers", "9", .. cluster.Flags]).Succeeded();
        Job job = await cluster.SubmitAsync(
            toy,
            new()
            {
                Method = TrainingMethod.Dmlc,
                Iterations = int.MaxValue,
                Tolerance = 0,
            },
            name: "<img src=x onerror=alert(1)>"
        );
        await TestCluster.Until(() => job.Detailed().Details is { Current.Name: "em-1", Step: > 2 });

        string page = InChromium(cluster.Coordinator.Url.ToString());
        Assert.Contains("&lt;img src=x onerror=alert(1)&gt;", page);
        Assert.DoesNotContain("<img", page.Replace("title=\"<img", ""));
        string[] parts = ["Workers up: 2", "em-1, step", "has taken", "/model\"", ">worker<"];
        Assert.All(parts, part => Assert.Contains(part, page));
        Assert.Equal(2, page.Split("<polyline").Length - 1);
    }

    private sealed class FullDisk(byte[] room) : MemoryStream(room)
    {
        public override void Write(ReadOnlySpan<byte> buffer)
        {
            int fits = (int)Math.Min(buffer.Length, Length - Position);
            Write(buffer.ToArray(), 0, fits);
            if (fits < buffer.Length)
                throw new IOException("No space left on device");
        }
    }

    private string RefusalOfFolder() => Assert.Throws<InputException>(() => DataFolder.Open(Folder)).Message;

    private void CopyDataFolder(string name)
    {
        foreach (string file in Directory.GetFiles(Fixture(name), "*", SearchOption.AllDirectories))
        {
            string copy = PathOf(Path.GetRelativePath(Fixture(name), file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }
    }
}
