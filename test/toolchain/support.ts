// Folders laid out as a user's project would be.
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import type { TestContext } from "vitest";
import { execute, type Options, pl2js, ROOT, scratch, writeFiles } from "../support/run.ts";

export function utf8(text: string): string {
  return Buffer.from(text).toString("latin1");
}

export class Project {
  readonly directory: string;
  environment: Options["env"];

  /** Holds the given files, and those of project/. */
  constructor(
    private readonly context: TestContext,
    files: Record<string, string> = {},
  ) {
    this.directory = scratch(context);
    cpSync(join(ROOT, "test/toolchain/project"), this.directory, { recursive: true });
    this.write(files);
  }

  path(name: string): string {
    return join(this.directory, name);
  }

  write(files: Record<string, string>): void {
    const encoded = Object.entries(files).map(([name, text]) => [name, utf8(text)]);
    writeFiles(this.directory, Object.fromEntries(encoded));
  }

  /** Makes packages importable, as installing them would. */
  install(...others: string[]): this {
    mkdirSync(this.path("node_modules"), { recursive: true });
    symlinkSync(ROOT, this.path("node_modules/pl2js"));
    for (const name of others)
      symlinkSync(join(ROOT, "node_modules", name), this.path(`node_modules/${name}`));
    return this;
  }

  pl2js(...args: string[]) {
    return pl2js(args, { cwd: this.directory, env: this.environment });
  }

  /** Runs a command that must succeed, and gives what it wrote to standard error. */
  async build(...args: string[]): Promise<string> {
    const { status, stderr } = await this.pl2js(...args);
    this.context.expect(status, stderr).toBe(0);
    return stderr;
  }

  node(args: string[], options?: Options) {
    return execute([process.execPath, ...args], { cwd: this.directory, ...options });
  }

  /** What a Node program that must succeed prints. */
  async output(...args: string[]): Promise<string> {
    const { status, stdout, stderr } = await this.node(args);
    this.context.expect(status, stderr.slice(-2000)).toBe(0);
    return Buffer.from(stdout, "latin1").toString();
  }
}
