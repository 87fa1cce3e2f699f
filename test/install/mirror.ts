// A CPAN of made-up distributions, served on loopback, and projects that install from it.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { Header, type HeaderData } from "tar";
import type { TestContext } from "vitest";
import { type Options, pl2js, ROOT, scratch, writeFiles } from "../support/run.ts";

export const AUTHOR = "T/TE/TESTER";

export function tarball(members: (HeaderData & { text?: string })[]): Buffer {
  const blocks = members.flatMap(({ text = "", ...fields }) => {
    const size = Buffer.byteLength(text);
    const header = new Header({
      type: "File",
      mode: 0o644,
      mtime: new Date(1e12),
      size,
      ...fields,
    });
    header.encode();
    return [header.block!, Buffer.from(text), Buffer.alloc(-size & 511)];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]));
}

export interface Release {
  module: string;
  version: string;
  files: Record<string, string>;
}

export function moduleText(module: string, version: string, code = ""): string {
  return `package ${module};\nour $VERSION = '${version}';\n${code}\n1;\n`;
}

/** A release with its module in lib/, and the other files given. */
export function release(module: string, version: string, files: Release["files"]): Release {
  const path = `lib/${module.replaceAll("::", "/")}.pm`;
  return { module, version, files: { [path]: moduleText(module, version), ...files } };
}

/** One whose META.json says everything, so that installing it runs no Perl. */
export function staticRelease(
  module: string,
  version: string,
  requires: Record<string, string> = {},
  files: Release["files"] = {},
): Release {
  const meta = {
    x_static_install: 1,
    dynamic_config: 0,
    prereqs: { runtime: { requires } },
    provides: { [module]: { version } },
  };
  return release(module, version, { "META.json": JSON.stringify(meta), ...files });
}

/** Gives the server's address. */
export async function serve(context: TestContext, listener: RequestListener): Promise<string> {
  const server = createServer(listener);
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  context.onTestFinished(() => void server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

export class Mirror {
  readonly directory: string;
  readonly requests: string[] = [];
  private readonly index = new Map<string, string>();
  private readonly checksums: string[] = [];

  constructor(context: TestContext, ...releases: Release[]) {
    this.directory = scratch(context);
    for (const each of releases) this.add(each);
  }

  /** It becomes the module's latest release. */
  add({ module, version, files }: Release, archive?: Buffer): void {
    const name = `${module.replaceAll("::", "-")}-${version}`;
    archive ??= tarball(
      Object.entries(files).map(([path, text]) => ({ path: `${name}/${path}`, text })),
    );
    const sha256 = createHash("sha256").update(archive).digest("hex");
    this.index.set(module, `${module.padEnd(30)} ${version}  ${AUTHOR}/${name}.tar.gz\n`);
    this.checksums.push(
      `  '${name}.tar.gz' => {\n    'cpan_path' => '${AUTHOR}',\n    'sha256' => '${sha256}'\n  },\n`,
    );
    const index = `File: 02packages.details.txt\n\n${[...this.index.values()].join("")}`;
    writeFiles(this.directory, {
      [`authors/id/${AUTHOR}/${name}.tar.gz`]: archive,
      [`authors/id/${AUTHOR}/CHECKSUMS`]: `$cksum = {\n${this.checksums.join("")}};\n`,
      "modules/02packages.details.txt.gz": gzipSync(index),
    });
  }

  /** Answers as a server, or as a proxy for one. */
  readonly listener: RequestListener = ({ url }, response) => {
    this.requests.push(url!);
    const path = join(this.directory, new URL(url!, "http://localhost").pathname);
    if (existsSync(path)) response.end(readFileSync(path));
    else response.writeHead(404).end();
  };
}

export class InstallProject {
  readonly directory: string;

  /** `mirror` is set in the environment too, so that no test can fall back on the real CPAN. */
  constructor(
    private readonly context: TestContext,
    readonly mirror: string,
    files: Record<string, string> = {},
  ) {
    this.directory = scratch(context, files);
  }

  pl2js(args: string[], env: Options["env"] = {}) {
    return pl2js(args, { cwd: this.directory, env: { PL2JS_MIRROR: this.mirror, ...env } });
  }

  /** Runs an install that must end with the status, and gives what it said. */
  async install(args: string[] = [], status = 0, env: Options["env"] = {}): Promise<string> {
    const outcome = await this.pl2js(["install", "--mirror", this.mirror, ...args], env);
    const lacksLibrary = !existsSync(join(ROOT, "dist/perl")) && outcome.stderr.includes("--core");
    this.context.skip(lacksLibrary, "needs Perl's library, which is not installed");
    this.context.expect(outcome.status, outcome.stderr).toBe(status);
    return outcome.stderr;
  }

  read(name: string): string {
    return readFileSync(join(this.directory, name), "latin1");
  }

  /** Everything in the project, with the text of each file. */
  contents(): Record<string, string> {
    const names = readdirSync(this.directory, { recursive: true, encoding: "utf8" });
    const isFile = (name: string) => statSync(join(this.directory, name)).isFile();
    return Object.fromEntries(names.map((name) => [name, isFile(name) ? this.read(name) : "/"]));
  }

  /** The files that are installed, by their paths from local/. */
  installed(): string[] {
    return Object.entries(this.contents())
      .filter(([name, text]) => /^local\/.*\//.test(name) && text !== "/")
      .map(([name]) => name.slice("local/".length))
      .sort();
  }

  /** The releases in the snapshot. */
  locked(): string[] {
    return this.read("cpanfile.snapshot").match(/(?<=^ {2})\S+/gm) ?? [];
  }
}
