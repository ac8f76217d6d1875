namespace Dmlc;

internal static class Knob
{
    private static readonly System.Collections.Concurrent.ConcurrentDictionary<string, double> Values = new();

    public static double Get(string name, double fallback) =>
        Values.TryGetValue(name, out double value) ? value : Values[name] = Environment.GetEnvironmentVariable("K_" + name) is { } text ? double.Parse(text, System.Globalization.CultureInfo.InvariantCulture) : fallback;
}
