using System.Collections;
using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using Dmlc.Storage;

namespace Dmlc.Tests.Support;

/// <summary>
/// All that an object holds, by the path of each field, down to numbers and strings. The items of a list share a path.
/// </summary>
internal sealed class FieldValues
{
    private const BindingFlags OwnFields =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private readonly Dictionary<string, List<string>> values = [];
    private readonly string[] skipped;

    private FieldValues(string[] skipped) => this.skipped = skipped;

    /// <param name="root">It must not lead back to itself.</param>
    /// <param name="name">The start of every path.</param>
    /// <param name="skipped">The fields to leave out, each as Type.Field.</param>
    public static Dictionary<string, List<string>> Of(object root, string name, string[] skipped)
    {
        var walk = new FieldValues(skipped);
        walk.Add(name, root);
        return walk.values;
    }

    private void Add(string path, object? value)
    {
        switch (value)
        {
            case null:
                AddLeaf(path, "null");
                break;
            case IConvertible leaf:
                AddLeaf(path, leaf.ToString(CultureInfo.InvariantCulture));
                break;

            // These two have spare room, which depends on how they were built.
            case WordTable words:
                Add(path, Enumerable.Range(0, words.Count).Select(id => Convert.ToHexString(words[id])));
                break;
            case CountRows rows:
                AddFields(path, rows with { Cells = rows.UsedCells.ToArray() });
                break;

            case IDictionary dictionary:
                Add(path, dictionary.Keys);
                Add(path, dictionary.Values);
                break;
            case IEnumerable items when !items.Cast<object>().Any():
                values.TryAdd(path, []);
                break;
            case IEnumerable items:
                foreach (object item in items)
                    Add(path, item);
                break;
            case Delegate:
                throw new InvalidOperationException($"{path} is a delegate, which has no value to compare.");
            default:
                AddFields(path, value);
                break;
        }
    }

    private void AddFields(string path, object value)
    {
        for (Type type = value.GetType(); type is not null; type = type.BaseType)
        {
            foreach (FieldInfo field in type.GetFields(OwnFields))
            {
                // The compiler puts the name of a property or of a captured parameter in angle brackets.
                string name = Regex.Replace(field.Name, "^<(.+)>.*", "$1");
                if (!skipped.Contains($"{type.Name}.{name}"))
                    Add($"{path}.{name}", field.GetValue(value));
            }
        }
    }

    private void AddLeaf(string path, string text)
    {
        values.TryAdd(path, []);
        values[path].Add(text);
    }
}
