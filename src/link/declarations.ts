// The .d.ts files of what a build writes. They import nothing, since a bundle goes where pl2js is not.
import type { Entry } from "./program.ts";

const SUB = `/** A plain call is in scalar context. */
interface PerlSub {
  (...args: any[]): any;
  /** Calls the sub in list context. */
  list(...args: any[]): any[];
}
`;

export function moduleDeclarations({ package: packageName, subs }: Entry): string {
  const members = subs.map((name) => `  ${JSON.stringify(name)}: PerlSub;\n`).join("");
  const exports = subs.map(
    (name) => `declare const ${name}Sub: PerlSub;\nexport { ${name}Sub as ${name} };\n`,
  );
  return `${SUB}
/** The class methods of ${packageName}. Those that it inherits are not known until it runs. */
declare const perlPackage: {
${members}  [method: string]: PerlSub;
};
export default perlPackage;

${exports.join("")}`;
}

export function functionDeclarations(format: "esm" | "cjs"): string {
  return `interface Settings {
  args?: readonly string[];
  env?: Readonly<Record<string, string>>;
  /** Contents by path. A relative path starts at the working directory. */
  files?: Readonly<Record<string, Uint8Array | string>>;
  stdin?: Uint8Array | string;
}

interface Result {
  status: number;
  stdout: Uint8Array;
  stderr: Uint8Array;
  /** Every file that exists when the program has ended. */
  files: Record<string, Uint8Array>;
}

/** Runs the program in a fresh interpreter, with its files in memory. */
declare function run(settings?: Settings): Promise<Result>;
${format === "esm" ? "export default run" : "export = run"};
`;
}

/** `a.d.ts` for `a.js`, `a.d.mts` for `a.mjs`. */
export function declarationsPath(output: string): string {
  return output.replace(/(?:\.([cm]?)js)?$/, ".d.$1ts");
}
