// The .d.ts files of what a build writes. They import nothing, since a bundle goes where pl2js is not.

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

export function handlerDeclarations(format: "esm" | "cjs"): string {
  const exports =
    format === "esm"
      ? "declare const handler: Handler;\nexport default handler;\nexport function createHandler(options?: Options): Handler;"
      : "declare const handler: Handler & { createHandler(options?: Options): Handler };\nexport = handler;";
  return `interface Options {
  workers?: number;
  /** In milliseconds. */
  timeout?: number;
  /** In bytes. */
  maxBodySize?: number;
  /** In megabytes. */
  memoryLimit?: number;
  env?: Readonly<Record<string, string | undefined>>;
  onError?(error: unknown): void;
}

interface Handler {
  (request: import("node:http").IncomingMessage, response: import("node:http").ServerResponse): Promise<void>;
  fetch(request: Request): Promise<Response>;
  close(): Promise<void>;
}

${exports}
`;
}

/** `a.d.ts` for `a.js`, `a.d.mts` for `a.mjs`. */
export function declarationsPath(output: string): string {
  return output.replace(/(?:\.([cm]?)js)?$/, ".d.$1ts");
}
