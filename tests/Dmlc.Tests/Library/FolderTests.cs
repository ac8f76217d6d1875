using Dmlc.Protocol;

namespace Dmlc.Tests.Library;

/// <summary>A reader can take the folders one after another, and a type's name says which type it is.</summary>
public class FolderTests
{
    private static readonly Lazy<SourceCode> Product = new(SourceCode.OfProduct);

    [Fact]
    public void No_folders_use_each_other_in_a_circle()
    {
        string[] circles = Circles(Product.Value);
        Assert.True(circles.Length == 0, string.Join('\n', circles));
    }

    [Fact]
    public void No_two_types_share_a_name()
    {
        IEnumerable<(string Space, string Name)> written = Product.Value.TopLevelTypes.Select(type =>
            (type.ContainingNamespace.ToString(), type.Name)
        );
        IEnumerable<(string Space, string Name)> messages = typeof(Hello)
            .Assembly.GetTypes()
            .Where(type => !type.IsNested && type.Namespace == typeof(Hello).Namespace)
            .Select(type => (type.Namespace, type.Name));

        // The union counts a generic type and its plain base as one, since they are in one namespace.
        string[] shared =
        [
            .. from type in written.Union(messages)
            group type.Space by type.Name into spaces
            where spaces.Count() > 1
            select $"{spaces.Key} is in {string.Join(" and ", spaces)}",
        ];
        Assert.True(shared.Length == 0, string.Join('\n', shared));
    }

    [Theory]
    [InlineData("int Size = Top.Size;", true)]
    [InlineData("int Size = 1.Twice();", true)]
    [InlineData("int Top = 1; int Size => Top; // Top.Size", false)]
    public void A_constant_or_an_extension_closes_a_circle_and_a_namesake_does_not(string members, bool isCircle)
    {
        var code = new SourceCode(
            new()
            {
                ["P/Top.cs"] = "static class Top { public const int Size = 1; static Inner inner; "
                    + "public static int Twice(this int n) => 2 * n; }",
                ["P/A/Inner.cs"] = $"class Inner {{ {members}\n}}",
            }
        );
        const string Circle = "P -> P/A -> P\n  P/Top.cs uses Inner\n  P/A/Inner.cs uses Top";
        Assert.Equal(isCircle ? [Circle] : [], Circles(code));
    }

    [Fact]
    public void Sibling_folders_are_taken_with_their_subfolders()
    {
        var code = new SourceCode(
            new()
            {
                ["P/A/High/First.cs"] = "class First : Second;",
                ["P/B/Second.cs"] = "class Second : Third;",
                ["P/A/Low/Third.cs"] = "class Third;",
            }
        );
        Assert.Equal(
            ["P/A -> P/B -> P/A\n  P/A/High/First.cs uses Second\n  P/B/Second.cs uses Third"],
            Circles(code)
        );
    }

    private static string[] Circles(SourceCode code)
    {
        TypeUse[] uses = [.. code.Uses()];
        IEnumerable<Edge> ofOwnFiles = uses.Select(BetweenOwnFolders);
        IEnumerable<Edge> ofSiblings = uses.Select(BetweenSiblings).OfType<Edge>();
        return [.. CirclesAmong(ofOwnFiles).Union(CirclesAmong(ofSiblings))];
    }

    private static Edge BetweenOwnFolders(TypeUse use) =>
        new(string.Join('/', FoldersOf(use.File)), string.Join('/', FoldersOf(use.DeclaringFile)), use);

    /// <summary>Joins the folders at which the two paths part. It is null if one folder holds the other.</summary>
    private static Edge? BetweenSiblings(TypeUse use)
    {
        string[] from = FoldersOf(use.File),
            to = FoldersOf(use.DeclaringFile);
        int shared = from.Zip(to).TakeWhile(pair => pair.First == pair.Second).Count();
        if (shared == from.Length || shared == to.Length)
            return null;
        return new Edge(string.Join('/', from[..(shared + 1)]), string.Join('/', to[..(shared + 1)]), use);
    }

    private static string[] FoldersOf(string file) => file.Split('/')[..^1];

    /// <summary>The shortest circle through each edge that lies on one.</summary>
    private static IEnumerable<string> CirclesAmong(IEnumerable<Edge> all)
    {
        Edge[] edges = [.. all.Where(edge => edge.From != edge.To).DistinctBy(edge => (edge.From, edge.To))];
        ILookup<string, Edge> leaving = edges.ToLookup(edge => edge.From);
        return edges.Select(edge => ShortestCircle(edge, leaving)).OfType<Edge[]>().Select(Describe).Distinct();
    }

    private static Edge[]? ShortestCircle(Edge first, ILookup<string, Edge> leaving)
    {
        HashSet<string> reached = [first.To];
        var paths = new Queue<Edge[]>([[first]]);
        while (paths.TryDequeue(out Edge[] path))
        {
            if (path[^1].To == first.From)
                return path;
            foreach (Edge next in leaving[path[^1].To])
            {
                if (reached.Add(next.To))
                    paths.Enqueue([.. path, next]);
            }
        }
        return null;
    }

    private static string Describe(Edge[] circle)
    {
        // It starts at its first folder by name, so that it reads the same from whichever edge it was found.
        int start = Array.IndexOf(circle, circle.MinBy(edge => edge.From, StringComparer.Ordinal));
        Edge[] edges = [.. circle[start..], .. circle[..start]];
        string folders = string.Join(" -> ", [edges[0].From, .. edges.Select(edge => edge.To)]);
        return string.Join("\n  ", [folders, .. edges.Select(edge => $"{edge.Use.File} uses {edge.Use.Type}")]);
    }

    /// <summary>Two folders, and one use that joins them.</summary>
    private sealed record Edge(string From, string To, TypeUse Use);
}
