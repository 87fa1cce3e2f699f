import { fail, type SubBody } from "../core/index.ts";

/**
 * Makes a native sub check how many arguments it has, as one written in C does. `parameters` is
 * how the message lists them: one with `=` is optional, and `...` stands for any number more.
 */
export function withUsage(parameters: string, body: SubBody): SubBody {
  const names = parameters === "" ? [] : parameters.split(",");
  const least = names.filter((name) => !/=|\.\.\./.test(name)).length;
  const most = parameters.endsWith("...") ? Infinity : names.length;
  return (args, want) =>
    args.length < least || args.length > most
      ? fail(`Usage: ${args.code!.fullName}(${parameters})`)
      : body(args, want);
}
