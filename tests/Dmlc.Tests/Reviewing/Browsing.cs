using System.Diagnostics;
using Deque.AxeCore.Commons;
using PuppeteerSharp;

namespace Dmlc.Tests.Reviewing;

/// <summary>Drives the pages as a person would, and waits for each step to end.</summary>
public static class Browsing
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    public static Task<IBrowser> ChromiumAsync()
    {
        // The launcher joins its arguments into one line.
        string[] flags = Array.ConvertAll(Outside.ChromiumFlags, flag => $"\"{flag}\"");
        return Puppeteer.LaunchAsync(new LaunchOptions { ExecutablePath = Outside.Chromium, Args = flags });
    }

    /// <summary>All that is not for loopback goes to a proxy that is not there.</summary>
    public static Task<IBrowser> FirefoxAsync(string downloads) =>
        Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                Browser = SupportedBrowser.Firefox,
                ExecutablePath = Outside.Firefox,
                Timeout = 180_000,
                ExtraPrefsFirefox = new()
                {
                    ["browser.download.folderList"] = 2,
                    ["browser.download.dir"] = downloads,
                    ["network.dns.disabled"] = true,
                    ["network.proxy.type"] = 1,
                    ["network.proxy.socks"] = "127.0.0.1",
                    ["network.proxy.socks_port"] = 1,
                    ["network.proxy.socks_remote_dns"] = true,
                    ["network.proxy.failover_direct"] = false,
                    ["network.proxy.allow_bypass"] = false,
                },
            }
        );

    public static async Task<IPage> OpenAsync(this IBrowser browser, string address)
    {
        IPage tab = await browser.NewPageAsync();
        tab.DefaultNavigationTimeout = (int)Patience.TotalMilliseconds;
        await tab.GoToAsync(address);
        await tab.UntilIdleAsync();
        return tab;
    }

    public static async Task PressAsync(this IPage tab, params string[] keys)
    {
        await tab.BringToFrontAsync();
        foreach (string key in keys)
        {
            await tab.Keyboard.PressAsync(key);
            await tab.UntilIdleAsync();
        }
    }

    public static Task UntilIdleAsync(this IPage tab) =>
        tab.UntilAsync("body[aria-busy=false]:not(:has([aria-disabled]))");

    /// <summary>Puppeteer's own wait does not follow Firefox to the next page.</summary>
    public static async Task UntilAsync(this IPage tab, string selector)
    {
        var waited = Stopwatch.StartNew();
        while (!await HasAsync(tab, selector))
        {
            Assert.True(waited.Elapsed < Patience, $"The page never had {selector}.");
            await Task.Delay(20);
        }
    }

    public static Task<string> TextAsync(this IPage tab, string id) =>
        tab.EvaluateFunctionAsync<string>("id => document.getElementById(id).textContent", id);

    /// <summary>The rules of axe-core that the page breaks in a serious or critical way.</summary>
    public static async Task<string> BarriersAsync(this IPage tab)
    {
        await tab.EvaluateExpressionAsync(new BundledAxeScriptProvider().GetScript() + "\n;true");
        return await tab.EvaluateFunctionAsync<string>(
            """
            async () => (await axe.run()).violations
              .filter(rule => ["serious", "critical"].includes(rule.impact))
              .map(rule => `${rule.id}: ${rule.nodes[0].html}`)
              .join("\n")
            """
        );
    }

    private static async Task<bool> HasAsync(IPage tab, string selector)
    {
        try
        {
            return await tab.EvaluateFunctionAsync<bool>("selector => !!document.querySelector(selector)", selector);
        }
        catch (Exception error) when (error is PuppeteerException or WebDriverBiDi.WebDriverBiDiException)
        {
            // The tab is between two pages.
            return false;
        }
    }
}
