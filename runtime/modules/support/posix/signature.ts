import { fail, type Returned, type SubBody, type Value, type Want } from "../../../core/index.ts";

export type PosixFunction = (values: Value[], want: Want) => Returned;

/** Functions by their signatures as perl's usage message shows them: "strtol(str, base = 0)". */
export type PosixFunctions = Record<string, PosixFunction>;

/** Gives each function its name and a check of the number of its arguments. */
export function checked(functions: PosixFunctions): Record<string, SubBody> {
  const subs: Record<string, SubBody> = {};
  for (const [signature, body] of Object.entries(functions)) {
    const [name, list] = signature.split(/[()]/);
    const parameters = list === "" ? [] : list.split(",");
    const least = parameters.filter((parameter) => !/=|\.\.\./.test(parameter)).length;
    const most = list.endsWith("...") ? Infinity : parameters.length;
    subs[name] = (args, want): Returned => {
      if (args.length < least || args.length > most) fail(`Usage: POSIX::${signature}`);
      return body(args.values(), want);
    };
  }
  return subs;
}
