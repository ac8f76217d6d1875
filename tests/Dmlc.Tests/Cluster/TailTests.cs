using Dmlc.Coordinator.Jobs;

namespace Dmlc.Tests.Cluster;

public class TailTests : InFolder
{
    [Fact]
    public async Task The_last_rounds_of_packed_vertices_need_no_barrier_and_give_the_same_labels()
    {
        using var toy = Toy.Random(new Random(1), tags: 20, words: 300, sentences: 2000, longest: 15);
        var options = new TrainingOptions { Method = TrainingMethod.Dmlc };
        await using TestCluster cluster = await TestCluster.StartAsync(Folder, workers: 2);

        Job job = await cluster.SubmitAsync(toy, options);

        Assert.Equal(Toy.BytesOf(toy.Train(options).Model), await cluster.ModelAsync(job));
        JobDetails details = job.Detailed().Details;
        int rounds = details.Stages.Single(stage => stage.Name == "dmlc").OpenTokens.Count;
        Assert.InRange(details.Statistics.Rounds.Steps, 2, rounds * 3 / 4);
    }
}
