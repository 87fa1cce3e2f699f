// Serves the playground's files from memory, on the loopback address.
import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import { extname } from "node:path";
import type { Site } from "./site.ts";

export const LOOPBACK = "127.0.0.1";

const TYPES: Record<string, string | undefined> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".bin": "application/octet-stream",
};

/** With 0 as the port, the system picks one. */
export async function serveSite(site: Site, port: number): Promise<Server> {
  // Each job starts a new worker, whose script the browser can then keep, along with its compiled code.
  const tag = `"${createHash("sha256").update(site.get("worker.js")!).digest("hex").slice(0, 16)}"`;
  const server = createServer(({ url = "/", headers }, response) => {
    const name = url.replace(/\?.*/, "").slice(1) || "index.html";
    const contents = site.get(name);
    if (contents === undefined) return void response.writeHead(404).end("Not found\n");
    response.setHeader("Content-Type", TYPES[extname(name)] ?? "text/plain");
    response.setHeader("Cache-Control", name.endsWith(".bin") ? "max-age=86400" : "no-cache");
    if (name === "worker.js") response.setHeader("ETag", tag);
    if (name === "worker.js" && headers["if-none-match"] === tag) response.writeHead(304).end();
    else response.end(contents);
  });
  try {
    await once(server.listen(port, LOOPBACK), "listening");
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new Error(code === "EADDRINUSE" ? `port ${port} is in use: choose another` : message);
  }
  return server;
}
