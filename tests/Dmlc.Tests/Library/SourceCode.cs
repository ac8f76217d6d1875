using System.Collections.Immutable;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Dmlc.Tests.Library;

/// <summary>One file's use of a type that another file declares.</summary>
internal sealed record TypeUse(string File, string Type, string DeclaringFile);

/// <summary>
/// C# files as the compiler reads them. An assembly would not do, since it has no trace of the constants that it uses.
/// </summary>
internal sealed class SourceCode
{
    private const string ImplicitUsings = """
        global using System;
        global using System.Collections.Generic;
        global using System.IO;
        global using System.Linq;
        global using System.Net.Http;
        global using System.Threading;
        global using System.Threading.Tasks;
        """;

    private readonly SyntaxTree[] files;
    private readonly CSharpCompilation compilation;

    /// <param name="textByPath">Each path has slashes between its folders.</param>
    public SourceCode(Dictionary<string, string> textByPath)
    {
        files = [.. textByPath.Select(file => CSharpSyntaxTree.ParseText(file.Value, path: file.Key))];

        // Under the tests' name it sees the generated messages, which are internal.
        compilation = CSharpCompilation.Create(
            typeof(SourceCode).Assembly.GetName().Name,
            [.. files, CSharpSyntaxTree.ParseText(ImplicitUsings)],
            Libraries(),
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true)
        );
        TopLevelTypes = [.. TypesIn(compilation.Assembly.GlobalNamespace)];
    }

    public INamedTypeSymbol[] TopLevelTypes { get; }

    /// <summary>All projects under src.</summary>
    public static SourceCode OfProduct()
    {
        string root = InFolder.InRepository("src");
        return new SourceCode(
            Directory
                .GetFiles(root, "*.cs", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(root, path).Replace('\\', '/'))
                .Where(path => !Regex.IsMatch(path, "^[^/]+/(obj|bin)/"))
                .Order(StringComparer.Ordinal)
                .ToDictionary(path => path, path => File.ReadAllText(Path.Combine(root, path)))
        );
    }

    /// <summary>
    /// Each place that names a type or calls an extension. Any other use goes through a member whose own file names the
    /// type, so it closes no new circle.
    /// </summary>
    public IEnumerable<TypeUse> Uses()
    {
        HashSet<string> names = [.. TopLevelTypes.SelectMany(NamesThatReach)];
        return files.AsParallel().AsOrdered().SelectMany(file => UsesIn(file, names)).Distinct();
    }

    private IEnumerable<TypeUse> UsesIn(SyntaxTree file, HashSet<string> names)
    {
        SemanticModel model = compilation.GetSemanticModel(file);
        return from name in file.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>()
               where names.Contains(name.Identifier.Text)
               from symbol in MeaningsOf(model.GetSymbolInfo(name))
               let type = symbol as INamedTypeSymbol ?? symbol.ContainingType
               where type is not null
               from declaration in symbol.Locations
               where declaration.IsInSource
               select new TypeUse(file.FilePath, type.Name, declaration.SourceTree.FilePath);
    }

    /// <summary>No source generator has run, so a call that needs one has only candidates.</summary>
    private static ImmutableArray<ISymbol> MeaningsOf(SymbolInfo name) =>
        name.Symbol is null ? name.CandidateSymbols : [name.Symbol];

    private static IEnumerable<string> NamesThatReach(INamedTypeSymbol type)
    {
        IEnumerable<ISymbol> extensions = type.GetMembers()
            .Where(member => member is IMethodSymbol { IsExtensionMethod: true })
            .Concat(type.GetTypeMembers().Where(block => block.IsExtension).SelectMany(block => block.GetMembers()));
        return [type.Name, .. extensions.Select(member => member.Name)];
    }

    private static IEnumerable<INamedTypeSymbol> TypesIn(INamespaceSymbol space) =>
        space.GetTypeMembers().Concat(space.GetNamespaceMembers().SelectMany(TypesIn));

    /// <summary>The framework, the packages, and the one assembly of Dmlc that has generated types.</summary>
    private static IEnumerable<MetadataReference> Libraries() =>
        from path in ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")).Split(Path.PathSeparator)
        let name = Path.GetFileNameWithoutExtension(path)
        where name == "Dmlc.Protocol" || !name.StartsWith("dmlc", StringComparison.OrdinalIgnoreCase)
        select MetadataReference.CreateFromFile(path);
}
