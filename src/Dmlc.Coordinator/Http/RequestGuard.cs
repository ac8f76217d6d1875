using System.Net;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;

namespace Dmlc.Coordinator.Http;

/// <summary>Decides who may use the API.</summary>
internal sealed class RequestGuard(string? token)
{
    private const string Scheme = "Bearer ";

    private readonly byte[]? expected = token is null ? null : Digest(token);

    /// <summary>The status and reason of a refusal, or null.</summary>
    public (int Status, string Reason)? Check(HttpRequest request, bool needsToken)
    {
        // With no token, a page on a name that was rebound to loopback would count as the same origin.
        if (expected is null && !IsLoopback(request.Host.Host))
        {
            return (
                StatusCodes.Status403Forbidden,
                "This server has no token, so it answers only as localhost or a loopback address."
            );
        }

        if (request.Headers.Origin is { Count: > 0 } origin && !IsSameOrigin(origin.ToString(), request.Host))
            return (StatusCodes.Status403Forbidden, "Pages of another origin may not use this API.");

        if (needsToken && expected is not null && !HasToken(request.Headers.Authorization.ToString()))
        {
            return (
                StatusCodes.Status401Unauthorized,
                "The coordinator's token is missing or wrong. Set DMLC_TOKEN, or give --token-file. "
                    + "Other clients send the header 'Authorization: Bearer TOKEN'."
            );
        }

        return null;
    }

    private bool HasToken(string header) =>
        header.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase)
        && CryptographicOperations.FixedTimeEquals(Digest(header[Scheme.Length..]), expected);

    // Digests have one length, so the comparison does not even tell the token's.
    private static byte[] Digest(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    private static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out IPAddress? address) && IPAddress.IsLoopback(address));

    private static bool IsSameOrigin(string origin, HostString host) =>
        origin.Equals($"http://{host}", StringComparison.OrdinalIgnoreCase)
        || origin.Equals($"https://{host}", StringComparison.OrdinalIgnoreCase);
}
