using System.Xml.Linq;
using Dmlc.Settings;

namespace Dmlc.Formats.Glossed;

/// <summary>The writing systems in which a FLExText file is read. Null takes the first that an item has.</summary>
/// <param name="Text">That of its words.</param>
/// <param name="Tags">That of its categories.</param>
internal sealed record FlextextSystems(string? Text, string? Tags)
{
    /// <summary>
    /// The text is in its first writing system, unless the dictionary knows only the words of another.
    /// </summary>
    public static FlextextSystems Choose(string file, IEnumerable<XElement> phrases, ReadOptions options)
    {
        IEnumerable<XElement> owners = phrases.SelectMany(phrase =>
            phrase.Elements("words").Elements().DefaultIfEmpty(phrase)
        );
        TextPlace[] places =
        [
            .. from item in owners.Elements("item")
            where (string?)item.Attribute("type") == "txt"
            group item.Value by (string?)item.Attribute("lang") ?? "" into system
            select new TextPlace(system.Key, system, options),
        ];
        if (places.Length < 2)
            return new FlextextSystems(Text: null, options.TagField);

        if (options.TextField is { } field && !places.Any(place => place.Name == field))
        {
            throw new InputException(
                file,
                $"it has no writing system {InputException.Quote(field)}. {TextPlace.Offer(places)}"
            );
        }

        string? named = options.TextField ?? options.LikelyTextField;
        TextPlace chosen = Array.Find(places, place => place.Name == named) ?? TextPlace.Choose(places, places[0])!;
        TextPlace.Show(places, [chosen.Name], options);
        IEnumerable<string> others = places.Where(place => place != chosen).Select(place => place.Name);
        options.Notice?.Invoke(
            $"{file}: the text is in the writing system {InputException.Quote(chosen.Name)}. "
                + $"{Setting.TextField} chooses {InputException.QuoteSome(others)} instead."
        );
        return new FlextextSystems(chosen == places[0] ? null : chosen.Name, options.TagField);
    }
}
