import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import type { Loader } from "../../launcher/loader.ts";
import { writeOutputs } from "../../link/output.ts";
import { LOOPBACK, serveSite } from "../../playground/server.ts";
import { buildSite } from "../../playground/site.ts";
import { CommandLineError, withArguments } from "../options.ts";

const USAGE = `Usage: pl2js playground [--port N | -o DIR]

Serves a page where Perl is edited, compiled, inspected and run, all in the browser.

  --port N           the port on ${LOOPBACK}; by default, any that is free
  -o, --output DIR   write the page as static files, for any web server`;

const OPTIONS = { output: { type: "string", short: "o" }, port: { type: "string" } } as const;

export function main(args: string[], loader: Loader): Promise<number> {
  return withArguments(args, USAGE, OPTIONS, async ({ values, positionals }) => {
    const { output, port = "0" } = values;
    if (positionals.length > 0) throw new CommandLineError(`unexpected "${positionals[0]}"`);
    if (!/^\d+$/.test(port) || Number(port) > 0xffff)
      throw new CommandLineError(`--port needs a number up to 65535, not "${port}"`);
    if (output !== undefined && values.port !== undefined)
      throw new CommandLineError("choose one of --port and --output");
    const site = await buildSite(loader.root);
    if (output !== undefined) {
      const files = [...site].map(([name, contents]) => ({ path: join(output, name), contents }));
      writeOutputs(files, []);
      return 0;
    }
    const server = await serveSite(site, Number(port));
    const address = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`;
    console.log(`The playground is at ${address} (Ctrl+C ends it)`);
    await once(server, "close");
    return 0;
  });
}
