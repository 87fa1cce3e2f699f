// The handler of `bundle --psgi` and `--cgi`. Its threads load the bundle again, for the Perl in it.
import { pathFrom } from "../interpreter/options.ts";
import { startCgi } from "./cgi-server.ts";
import { type Handler, type HandlerOptions, newHandler } from "./handler.ts";
import { startPsgi } from "./psgi-server.ts";

/** Gives the bundle's `createHandler`. `location` is the URL or path of its file. */
export function handlerMaker(
  kind: "psgi" | "cgi",
  location: string,
): (options?: HandlerOptions) => Handler {
  const script = { path: pathFrom("a bundle", location), isLoadable: true };
  return (options = {}) =>
    newHandler(kind === "cgi" ? startCgi : startPsgi, script, options).handler;
}
