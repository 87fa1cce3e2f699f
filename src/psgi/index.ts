// `pl2js/psgi`
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { pathFrom } from "../interpreter/options.ts";
import { startCgi } from "./cgi-server.ts";
import { type Handler, type HandlerOptions, newHandler, type Starter } from "./handler.ts";
import { startPsgi } from "./psgi-server.ts";

export type { Handler, HandlerOptions };

async function serve(start: Starter, file: string, options: HandlerOptions): Promise<Handler> {
  if (statSync(file, { throwIfNoEntry: false })?.isFile() !== true)
    throw new Error(`${file}: no such file`);
  if (/\.[cm]?js$/.test(file))
    throw new Error(`${file} is not Perl: import a bundle, whose default export is its handler`);
  const { handler, pool } = newHandler(start, { path: resolve(file) }, options);
  await pool.start().catch(async (error) => {
    await pool.close();
    throw error;
  });
  return handler;
}

/** Loads a `.psgi` file into a pool of interpreters. */
export async function psgi(file: string | URL, options: HandlerOptions = {}): Promise<Handler> {
  return serve(startPsgi, pathFrom("psgi", file), options);
}

/** Serves a CGI script, which starts each request clean. */
export async function cgi(file: string | URL, options: HandlerOptions = {}): Promise<Handler> {
  return serve(startCgi, pathFrom("cgi", file), options);
}
