// The variables that describe a request, which CGI defines and PSGI took over.
import { findHeader, type Incoming, Refusal } from "./exchange.ts";

function unescaped(path: string): string {
  if (!path.includes("%")) return path;
  return path.replace(/%([\da-f]{2})/gi, (_, code) => String.fromCharCode(parseInt(code, 16)));
}

/**
 * The body has been read already, so its length is known. A client's `Proxy` would become HTTP_PROXY,
 * which libraries obey, and its `X_User` would pass for the `X-User` that a proxy in front has set.
 */
const LEFT_OUT = /^(?:content-length|transfer-encoding|proxy)$|_/i;

const TARGET = /^(?:\w+:\/\/[^/?#]*)?([^?#]*)(?:\?([^#]*))?/;

/** Clients choose the names, so only so many are remembered. */
const MOST_REMEMBERED = 500;
const remembered = /* @__PURE__ */ new Map<string, string>();

/** Empty for a header that is left out. */
function variableFor(header: string): string {
  let variable = remembered.get(header);
  if (variable !== undefined) return variable;
  const name = header.toUpperCase().replaceAll("-", "_");
  if (LEFT_OUT.test(header)) variable = "";
  else variable = name === "CONTENT_TYPE" ? name : `HTTP_${name}`;
  if (remembered.size >= MOST_REMEMBERED) remembered.clear();
  remembered.set(header, variable);
  return variable;
}

/** SCRIPT_NAME and PATH_INFO, which may hold any byte. */
export function pathsOf({ target, mount }: Incoming): [scriptName: string, pathInfo: string] {
  return [unescaped(mount), unescaped(TARGET.exec(target)![1].slice(mount.length))];
}

/** The names and values of the other variables, in turn. None holds a NUL. */
export function variablesOf(request: Incoming): string[] {
  const { target, headers, body } = request;
  // prettier-ignore
  const variables = [
    "REQUEST_METHOD", request.method,
    "REQUEST_URI", target,
    "QUERY_STRING", TARGET.exec(target)![2] ?? "",
    "SERVER_PROTOCOL", request.protocol,
    "SERVER_NAME", request.server[0],
    "SERVER_PORT", String(request.server[1]),
    "REMOTE_ADDR", request.client[0],
    "REMOTE_PORT", String(request.client[1]),
  ];
  const places = new Map<string, number>();
  for (let at = 0; at < headers.length; at += 2) {
    const name = variableFor(headers[at]);
    if (name === "") continue;
    const earlier = places.get(name);
    if (earlier === undefined) places.set(name, variables.push(name, headers[at + 1]) - 1);
    else variables[earlier] += (name === "HTTP_COOKIE" ? "; " : ", ") + headers[at + 1];
  }
  if (body.length > 0 || findHeader(headers, "content-length") >= 0)
    variables.push("CONTENT_LENGTH", String(body.length));
  if (request.scheme.includes("\0") || variables.some((text) => text.includes("\0")))
    throw new Refusal(400, "The request's head holds a NUL");
  return variables;
}
