// `pl2js/runtime/perl`: for built programs that start `$^X`. With no perl to start, the program's
// own JavaScript file is started again, and told by a variable to take its arguments as perl would.
import { compilerHook } from "../../runtime/core/compiler-hook.ts";
import * as host from "../../runtime/host/index.ts";
import { builtin, fromBytes, fs, toBytes } from "../../runtime/host/node/builtins.ts";
import { pathOf } from "../../runtime/host/node/embedding.ts";
import { withSlashes } from "../../runtime/host/paths.ts";
import { TREE_DEVICE } from "../../runtime/host/tree/paths.ts";
import { mountFiles } from "../../runtime/host/tree/tree.ts";
import type { Command } from "../../runtime/host/types.ts";
import { instantiate, mainGlob, type UnitBody } from "../../runtime/index.ts";
import { commandHook } from "../../runtime/io/commands.ts";
import { programLocation } from "../../runtime/program/registry.ts";
import { type ScriptOptions, scriptStatus } from "../../runtime/program/standalone.ts";
import { runCommandLine } from "../launcher/command-line.ts";
import { startingOnWindows } from "../launcher/perl-command.ts";

const EXECUTABLE = "/pl2js/bin/perl";
/** Not an argument, since a program's arguments may come from anyone. It holds the file's path. */
const AS_PERL = "PL2JS_AS_PERL";

function shellWord(text: string): string {
  return `'${text.replaceAll("'", "'\\''")}'`;
}

/** Makes commands that name EXECUTABLE start `self`. */
function standInForPerl(self: string): void {
  const script = `#!/bin/sh\n${AS_PERL}=${shellWord(self)} exec ${shellWord(process.execPath)} ${shellWord(self)} "$@"\n`;
  const contents = Buffer.from(script);
  mountFiles(() => [
    { path: EXECUTABLE, size: contents.length, read: () => contents, isExecutable: true },
  ]);
  mainGlob("\x18").scalar.set(EXECUTABLE);

  let launcher: string | undefined;
  let isStillNeeded = false;
  /** A shell, or a program such as `env`, needs a real file to start. */
  function writeLauncher(): string {
    const folder = fs().mkdtempSync(`${builtin<typeof import("node:os")>("os").tmpdir()}/pl2js-`);
    const path = `${folder}/perl`;
    fs().writeFileSync(path, contents, { mode: 0o700 });
    process.on(
      "exit",
      () => isStillNeeded || fs().rmSync(folder, { recursive: true, force: true }),
    );
    return toBytes(path);
  }

  commandHook.rewrite = (command): Command => {
    if (host.isWindows) {
      const started = startingOnWindows(command, EXECUTABLE, [process.execPath, self].map(toBytes));
      const environment = new Map(command.environment).set(AS_PERL, toBytes(self));
      return started === undefined ? command : { ...started, environment };
    }
    if (command.program === EXECUTABLE) {
      const node = toBytes(process.execPath);
      const environment = new Map(command.environment).set(AS_PERL, toBytes(self));
      return {
        ...command,
        program: node,
        argv: [node, toBytes(self), ...command.argv.slice(1)],
        environment,
      };
    }
    const values = [...command.argv, ...command.environment.values()];
    if (!values.some((value) => value.includes(EXECUTABLE))) return command;
    // A command that a shell runs in the background may start after this program has ended.
    isStillNeeded ||= command.argv.some((word) => /(?<![&<>])&(?![&>])/.test(word));
    const real = (value: string): string =>
      value.replaceAll(EXECUTABLE, () => (launcher ??= writeLauncher()));
    const environment = new Map(
      [...command.environment].map(([name, value]) => [name, real(value)]),
    );
    return { ...command, argv: command.argv.map(real), environment };
  };
}

/** Whether a path stands for the script: it is its name, or ends like that and is on no disk. */
function namesScript(path: string, script: string): boolean {
  if (withSlashes(path).replace(/.*\//, "") !== script.replace(/.*\//, "")) return false;
  const status = host.stat(path);
  return path === script || typeof status === "number" || status.dev === TREE_DEVICE;
}

/** Runs the script as the whole of the process, unless it has started this process as `$^X`. */
export function runScriptOrPerl(body: UnitBody, options: ScriptOptions): void {
  const { file, location } = options;
  host.runAsProcess(() => {
    // A bundler may have taken the file's knowledge of its place.
    const self = location ? pathOf(location) : process.argv[1];
    standInForPerl(self);
    if (process.env[AS_PERL] !== self) return scriptStatus(body, options);
    delete process.env[AS_PERL];
    programLocation.directory = host.directoryOf(self);
    const isSelf = (path: string): boolean => namesScript(path, file) || fromBytes(path) === self;
    return runCommandLine(host.programArguments(), {
      builtIn: (path) => (isSelf(path) ? () => instantiate(body) : undefined),
      prepare(path) {
        // FindBin is to give the folder of the script that runs.
        if (!isSelf(path)) programLocation.isOtherScript = true;
        return compilerHook.compiler!;
      },
    });
  }, options);
}
