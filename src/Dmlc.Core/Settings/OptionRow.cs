using System.Globalization;
using System.Reflection;

namespace Dmlc.Settings;

/// <summary>One option: its declaration, and the property that holds its value.</summary>
internal sealed class OptionRow(PropertyInfo property, OptionAttribute declared)
{
    public OptionAttribute Declared => declared;

    public string Flag => declared.Flag;

    /// <summary>What a form and the wire call it.</summary>
    public string Name => Flag.TrimStart('-');

    public string PropertyName => property.Name;

    public bool IsSwitch => declared.ValueName.Length == 0;

    public bool IsFile => declared.Value == OptionValue.File;

    public bool IsRepeatable => property.PropertyType == typeof(string[]);

    /// <summary>Whether its value goes to a cluster with a job or a tagger.</summary>
    public bool Travels => !IsFile && declared.Topic != OptionTopics.Machine;

    /// <summary>The type of its value, whether or not that may be null.</summary>
    public Type ValueType => Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType;

    /// <summary>Sets it in a new record, from what a user wrote. A switch has no text.</summary>
    public void Set(object record, string[] texts) =>
        property.SetValue(
            record,
            IsSwitch ? !(bool)property.GetValue(record)!
                : IsRepeatable ? texts
                : Parse(texts[^1])
        );

    /// <summary>What a user would write to get its value in a record. It is null if they would leave it out.</summary>
    public string[]? TextsOf(object record, object defaults) =>
        property.GetValue(record) switch
        {
            null => null,
            bool value => value.Equals(property.GetValue(defaults)) ? null : [],
            string[] texts => texts.Length == 0 ? null : texts,
            Enum choice => [OptionNames.Of(choice)],
            TimeSpan time => [time.TotalSeconds.ToString(CultureInfo.InvariantCulture)],
            long bytes when declared.Value == OptionValue.Size => [FormattableString.Invariant($"{bytes}B")],
            var value => [Convert.ToString(value, CultureInfo.InvariantCulture)!],
        };

    private object Parse(string text)
    {
        Type type = ValueType;
        if (type == typeof(string))
            return text;
        if (type.IsEnum)
            return OptionText.Choice(Flag, text, type);
        if (type == typeof(int))
            return OptionText.Integer(Flag, text);
        if (type == typeof(double))
            return OptionText.Number(Flag, text);
        if (type == typeof(TimeSpan))
            return OptionText.InSeconds(OptionText.Number(Flag, text));
        return declared.Value == OptionValue.Size
            ? OptionText.Size(Flag, text)
            : throw new NotSupportedException($"No option can be a {type.Name} yet. Add that type to OptionRow.");
    }
}
