import { type DirectSub, fail, type SubBody, type SubOptions } from "../core/index.ts";
import { defineSubs } from "../core/native-subs.ts";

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

/** A sub that is a function of the values of its one or two arguments, and so can be called with no frame. */
export function directSub(parameters: string, direct: DirectSub): SubOptions & { body: SubBody } {
  const body = withUsage(parameters, (args) => direct(args.get(0), args.get(1)));
  return { direct, body };
}

/** Splits a signature such as `flush(s, output, f=Z_FINISH)`. */
export function splitSignature(signature: string): [name: string, parameters: string] {
  const start = signature.indexOf("(");
  return [signature.slice(0, start), signature.slice(start + 1, -1)];
}

/** Defines subs that only read their arguments. Each key is a signature. */
export function defineFunctions(
  packageName: string,
  subs: Readonly<Record<string, SubBody>>,
): void {
  for (const [signature, body] of Object.entries(subs)) {
    const [name, parameters] = splitSignature(signature);
    defineSubs(packageName, { [name]: withUsage(parameters, body) });
  }
}
