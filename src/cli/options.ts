// Reading a command's arguments.
import { parseArgs, type ParseArgsConfig } from "node:util";

type Options = NonNullable<ParseArgsConfig["options"]>;
type Parsed<T extends Options> = ReturnType<
  typeof parseArgs<{ options: T; allowPositionals: true }>
>;

/** A mistake in the arguments. */
export class CommandLineError extends Error {}

export const LIB_OPTION = { lib: { type: "string", short: "I", multiple: true } } as const;
export const BUILD_OPTIONS = {
  ...LIB_OPTION,
  output: { type: "string", short: "o" },
  include: { type: "string", multiple: true },
  asset: { type: "string", multiple: true },
  precompile: { type: "boolean" },
  watch: { type: "boolean" },
} as const;

function parse<T extends Options>(args: string[], options: T): Parsed<T> {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    // Only the first sentence of Node's message is about the mistake.
    throw new CommandLineError((error as Error).message.replace(/\.\s[^]*/, ""));
  }
}

/** Gives a command its parsed arguments, and answers `--help` and mistakes with its usage. */
export async function withArguments<T extends Options>(
  args: string[],
  usage: string,
  options: T,
  command: (parsed: Parsed<T>) => number | Promise<number>,
): Promise<number> {
  if (args.includes("--help") || args.includes("-h")) {
    console.log(usage);
    return 0;
  }
  try {
    return await command(parse(args, options));
  } catch (error) {
    if (!(error instanceof CommandLineError)) throw error;
    console.error(`pl2js: ${error.message}\n${usage.split("\n")[0]}`);
    return 2;
  }
}

export function oneOf<T extends string>(name: string, value: string, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw new CommandLineError(`--${name} must be ${choices.join(" or ")}, not "${value}"`);
}

export function onlyFile(positionals: readonly string[]): string {
  if (positionals.length === 1) return positionals[0];
  throw new CommandLineError(positionals.length === 0 ? "no file was named" : "name one file only");
}
