// Fetching a file over HTTP: through the environment's proxy, and again if it fails in passing.
import * as http from "node:http";
import * as https from "node:https";
import { posix } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { HttpProxyAgent } from "http-proxy-agent";
import { HttpsProxyAgent } from "https-proxy-agent";
import { getProxyForUrl } from "proxy-from-env";
import type { Reporter } from "./reporter.ts";

export interface Download {
  contents: Buffer;
  /** The headers that ask the server whether the file has changed since. */
  validators: Record<string, string>;
}

/** Milliseconds before each further attempt. */
const PAUSES = [250, 1000, 4000];
const SILENCE_LIMIT = 30_000;
const REDIRECT_LIMIT = 10;
const SIZE_LIMIT = 1 << 30;

/** A failure that another attempt would only repeat. */
class Refusal extends Error {}

/** An address without its password, for messages. */
export function displayed(address: string): string {
  return address.replace(/\/\/[^/]*@/, "//");
}

function agentFor(url: URL): http.Agent | undefined {
  const proxy = getProxyForUrl(url.href);
  if (proxy === "") return undefined;
  if (!/^https?:/.test(proxy) || !URL.canParse(proxy))
    throw new Refusal(`the proxy ${displayed(proxy)} is not an http or https address`);
  return url.protocol === "https:" ? new HttpsProxyAgent(proxy) : new HttpProxyAgent(proxy);
}

function request(url: URL, options: http.RequestOptions): Promise<http.IncomingMessage> {
  return new Promise((resolve, reject) => {
    const { get } = url.protocol === "https:" ? https : http;
    get(url, { ...options, agent: agentFor(url) }, resolve).on("error", reject);
    // A request that is still waiting for its proxy does not notice the signal.
    options.signal!.addEventListener("abort", reject);
  });
}

async function followRedirects(
  url: URL,
  options: http.RequestOptions,
): Promise<http.IncomingMessage> {
  for (let count = 0; count <= REDIRECT_LIMIT; count++) {
    const response = await request(url, options);
    const { location } = response.headers;
    if (location === undefined || ![301, 302, 303, 307, 308].includes(response.statusCode!))
      return response;
    response.destroy();
    const next = new URL(location, url);
    if (next.protocol !== "https:" && next.protocol !== url.protocol)
      throw new Refusal(`it redirects to ${displayed(next.href)}, which is not https`);
    url = next;
  }
  throw new Refusal("it redirects without end");
}

function validatorsOf({ headers }: http.IncomingMessage): Download["validators"] {
  if (headers.etag) return { "if-none-match": headers.etag };
  return headers["last-modified"] ? { "if-modified-since": headers["last-modified"] } : {};
}

async function attempt(
  url: URL,
  reporter: Reporter,
  known: Download | undefined,
): Promise<Download | undefined> {
  const controller = new AbortController();
  const watchdog = setTimeout(() => controller.abort(), SILENCE_LIMIT);
  let response: http.IncomingMessage | undefined;
  try {
    const headers = { "user-agent": "pl2js", ...known?.validators };
    response = await followRedirects(url, { headers, signal: controller.signal });
    const status = response.statusCode!;
    if (status === 304 && known !== undefined) return known;
    if (status === 404 || status === 410) return undefined;
    if (status !== 200) {
      const mayPass = status >= 500 || status === 408 || status === 429;
      throw new (mayPass ? Error : Refusal)(`HTTP ${status} ${response.statusMessage}`);
    }
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of response) {
      watchdog.refresh();
      chunks.push(chunk);
      if ((size += chunk.length) > SIZE_LIMIT) throw new Refusal("it is larger than 1 GB");
      const total = Number(response.headers["content-length"]);
      reporter.progress(posix.basename(url.pathname), size, total);
    }
    return { contents: Buffer.concat(chunks), validators: validatorsOf(response) };
  } catch (error) {
    if (controller.signal.aborted) throw new Error(`no answer for ${SILENCE_LIMIT / 1000} seconds`);
    throw error;
  } finally {
    clearTimeout(watchdog);
    if (!response?.complete) response?.destroy();
    else response.resume();
  }
}

/** Undefined if the server has no such file. `known` is given back if it is still current. */
export async function download(
  address: string,
  reporter: Reporter,
  known?: Download,
): Promise<Download | undefined> {
  for (let failures = 0; ; failures++) {
    try {
      return await attempt(new URL(address), reporter, known);
    } catch (error) {
      // A host with several addresses fails with a code and no message.
      const { message, code } = error as NodeJS.ErrnoException;
      const text = `cannot fetch ${displayed(address)}: ${message || code}`;
      if (error instanceof Refusal || failures === PAUSES.length) throw new Error(text);
      reporter.warn(`${text}; trying again`);
      await sleep(PAUSES[failures]);
    }
  }
}
