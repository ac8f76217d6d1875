using Microsoft.AspNetCore.Http;

namespace Dmlc.Coordinator.Http;

/// <summary>The query of a request that submits a job. Each of its values is taken, or else refused.</summary>
internal sealed class JobQuery(IQueryCollection query)
{
    private readonly List<FormField> left =
    [
        .. query.SelectMany(item => item.Value, (item, value) => new FormField(item.Key, value ?? "", FileName: null)),
    ];

    /// <summary>What has not been taken, which for a form is options of training.</summary>
    public IReadOnlyList<FormField> Rest => left;

    /// <summary>Null if the query has none of these names.</summary>
    public string? Take(params string[] names)
    {
        bool IsNamed(FormField field) => names.Contains(field.Name, StringComparer.OrdinalIgnoreCase);
        List<FormField> found = left.FindAll(IsNamed);
        if (found.Count > 1)
            throw new InputException($"The query has {InputException.Quote(names[0])} twice. Send it once.");
        left.RemoveAll(IsNamed);
        return found.SingleOrDefault()?.Value;
    }

    /// <summary>For a body that holds its own options.</summary>
    public void RefuseRest()
    {
        if (left is [FormField first, ..])
        {
            throw new InputException(
                $"The query has {InputException.Quote(first.Name)}, which only a form can use. "
                    + "Leave it out, or send the files as a form."
            );
        }
    }
}
