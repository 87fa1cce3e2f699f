// The variables that describe a request, which CGI defines and PSGI took over.
import type { Incoming } from "./exchange.ts";

function unescaped(path: string): string {
  if (!path.includes("%")) return path;
  return path.replace(/%([\da-f]{2})/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));
}

/**
 * The body has been read already, so its length is known. A client's `Proxy` would become HTTP_PROXY,
 * which libraries obey, and its `X_User` would pass for the `X-User` that a proxy in front has set.
 */
const LEFT_OUT = /^(?:content-length|transfer-encoding|proxy)$|_/i;

export function variablesOf(request: Incoming): Map<string, string> {
  const { target, mount, headers, body } = request;
  const [, path, query = ""] = /^(?:\w+:\/\/[^/?#]*)?([^?#]*)(?:\?([^#]*))?/.exec(target)!;
  const variables = new Map<string, string>()
    .set("REQUEST_METHOD", request.method)
    .set("REQUEST_URI", target)
    .set("SCRIPT_NAME", unescaped(mount))
    .set("PATH_INFO", unescaped(path.slice(mount.length)))
    .set("QUERY_STRING", query)
    .set("SERVER_PROTOCOL", request.protocol)
    .set("SERVER_NAME", request.server[0])
    .set("SERVER_PORT", String(request.server[1]))
    .set("REMOTE_ADDR", request.client[0])
    .set("REMOTE_PORT", String(request.client[1]));
  let hasLength = body.length > 0;
  for (let at = 0; at < headers.length; at += 2) {
    const name = headers[at].toUpperCase();
    hasLength ||= name === "CONTENT-LENGTH";
    if (LEFT_OUT.test(name)) continue;
    const key = name === "CONTENT-TYPE" ? "CONTENT_TYPE" : `HTTP_${name.replaceAll("-", "_")}`;
    const earlier = variables.get(key);
    const separator = name === "COOKIE" ? "; " : ", ";
    variables.set(
      key,
      earlier === undefined ? headers[at + 1] : earlier + separator + headers[at + 1],
    );
  }
  if (hasLength) variables.set("CONTENT_LENGTH", String(body.length));
  return variables;
}
