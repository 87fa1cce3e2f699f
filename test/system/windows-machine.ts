// Node on Windows, with pl2js installed from its tarball: the real system, or else Wine.
import { execSync, spawn, spawnSync } from "node:child_process";
import {
  closeSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { type Outcome, ROOT, writeFiles } from "../support/run.ts";
import { TOOLS } from "./support.ts";

const isNative = process.platform === "win32";
const NODE_EXE = join(TOOLS, "windows/package/bin/node.exe");

export const hasWindows =
  isNative || (existsSync(NODE_EXE) && spawnSync("wine", ["--version"]).status === 0);

export class WindowsMachine {
  private readonly root = mkdtempSync(join(tmpdir(), "pl2js-windows-"));
  private readonly drive = isNative ? this.root : join(this.root, "wine/drive_c");
  /** Where pl2js is installed. Many users' folders have such a name. */
  private readonly home = join(this.drive, "Zoë Smith");
  private readonly env: NodeJS.ProcessEnv = isNative
    ? { ...process.env, TZ: "UTC", PL2JS_PERL_LIB: ";" }
    : {
        PATH: process.env.PATH,
        HOME: this.root,
        TZ: "UTC",
        LC_ALL: "C.UTF-8",
        WINEPREFIX: join(this.root, "wine"),
        WINEPATH: "C:\\node",
        WINEDEBUG: "-all",
        WINEDLLOVERRIDES: "mscoree=;mshtml=",
      };

  start(): void {
    if (!isNative) this.startWine();
    // esbuild's own program needs more of Windows than Wine has.
    const { version } = JSON.parse(
      readFileSync(join(ROOT, "node_modules/esbuild/package.json"), "utf8"),
    );
    const overrides = isNative ? {} : { esbuild: `npm:esbuild-wasm@${version}` };
    writeFiles(this.home, { "package.json": JSON.stringify({ overrides }) });
    const npm = (line: string) => String(execSync(`npm ${line} --silent`, { cwd: this.home }));
    const tarball = npm(`pack "${ROOT}." --ignore-scripts`).trim();
    npm(`install ./${tarball} --prefer-offline --no-audit ${isNative ? "" : "--omit=optional"}`);
  }

  private startWine(): void {
    const quietly = { env: this.env, stdio: "ignore" } as const;
    mkdirSync(join(this.root, "wine"));
    // Otherwise Wine starts all its services anew for each program.
    spawnSync("wineserver", ["--persistent=120"], quietly);
    spawnSync("wine", ["wineboot", "--init"], quietly);
    spawnSync("wine", ["winecfg", "-v", "win10"], quietly);
    // Some cases write to /tmp.
    for (const folder of ["node", "tmp"]) mkdirSync(join(this.drive, folder));
    copyFileSync(NODE_EXE, join(this.drive, "node/node.exe"));
  }

  stop(): void {
    for (const action of isNative ? [] : ["--kill", "--wait"])
      spawnSync("wineserver", [action], { env: this.env, stdio: "ignore" });
    rmSync(this.root, { recursive: true, force: true, maxRetries: 3 });
  }

  /** A new folder with these files, from which `import "pl2js"` works. */
  folder(files: Record<string, string | Uint8Array> = {}): string {
    const path = mkdtempSync(join(this.home, "work-"));
    writeFiles(path, files);
    return path;
  }

  /** Wine now and then fails to start a program, and then ends with 1 without a word. */
  async node(cwd: string, ...args: string[]): Promise<Outcome> {
    for (let retries = isNative ? 0 : 3; ; retries--) {
      const outcome = await this.nodeOnce(cwd, ...args);
      const isSilent = outcome.stdout + outcome.stderr === "";
      if (outcome.status !== 1 || !isSilent || retries === 0) return outcome;
    }
  }

  /** The streams are files, since Node under Wine cannot use a Unix pipe. */
  private async nodeOnce(cwd: string, ...args: string[]): Promise<Outcome> {
    const streams = mkdtempSync(join(this.root, "streams-"));
    const paths = ["in", "out", "err"].map((name) => join(streams, name));
    const stdio = paths.map((path) => openSync(path, "w+"));
    const [program, ...words] = isNative ? [process.execPath] : ["wine", "node"];
    const child = spawn(program, [...words, ...args], { cwd, env: this.env, stdio });
    const status = await new Promise<number | null>((resolve) => child.on("exit", resolve));
    stdio.forEach((descriptor) => closeSync(descriptor));
    const [stdout, stderr] = paths.slice(1).map((path) => readFileSync(path, "latin1"));
    return { status, stdout, stderr };
  }

  pl2js(cwd: string, ...args: string[]): Promise<Outcome> {
    const cli = relative(cwd, join(this.home, "node_modules/pl2js/bin/pl2js.js"));
    return this.node(cwd, cli, ...args);
  }
}
