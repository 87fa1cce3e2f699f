// The life of a program: its phases, an uncaught `die`, and its exit status.
import {
  asDeath,
  callCode,
  checkpoint,
  type Code,
  currentArguments,
  defineSpecialVariables,
  destroyRemainingObjects,
  Exit,
  fail,
  freeTemporaries,
  mainGlob,
  release,
  retain,
  state,
  str,
  stringify,
  type SubBody,
  unwindTo,
  VOID,
  catchDie,
  warnIf,
} from "../core/index.ts";
import { moduleHook } from "../core/module-hook.ts";
import { installBuiltinPackages } from "../builtins/index.ts";
import { interpreterVariables } from "../builtins/variables.ts";
import * as host from "../host/index.ts";
import { toSystemErrno } from "../host/system-numbers.ts";
import { finishIo, installIo, writeToStderr } from "../io/install.ts";
import { osState } from "../os/errno.ts";
import { showValuesToDebuggers } from "./debugging.ts";
import { requireModule } from "./require.ts";

export type PhaseBlockKind = "CHECK" | "INIT" | "END";

export interface ProgramOptions {
  /** `$0` */
  file?: string;
  /** `@ARGV`, as bytes. By default, the arguments of the process. */
  args?: readonly string[];
  /** `perl -c`: stop after the CHECK blocks. */
  checkOnly?: boolean;
}

const blocks: Record<PhaseBlockKind, Code[]> = { CHECK: [], INIT: [], END: [] };

/** The launcher's chance to say what to do about the `die` that ends the program. */
export const uncaughtErrors: { advise: ((message: string) => string | undefined) | undefined } = {
  advise: undefined,
};

/** False where JavaScript imports Perl: each import then has CHECK and INIT phases of its own. */
let isWholeProgram = false;

export function runsWholeProgram(): boolean {
  return isWholeProgram;
}

let isCheckOnly = false;

/** Has the program end as under `perl -c`. */
export function stopAfterChecks(): void {
  isCheckOnly = true;
}

function isTooLateFor(kind: "CHECK" | "INIT"): boolean {
  if (!isWholeProgram) return false;
  return (
    state.phase !== "START" &&
    state.phase !== "CHECK" &&
    (kind === "CHECK" || state.phase !== "INIT")
  );
}

/** Queues a block. INIT blocks run in the order of their definition, the others in reverse. */
export function addPhaseBlock(kind: PhaseBlockKind, code: Code): void {
  if (kind !== "END" && isTooLateFor(kind)) warnIf("void", `Too late to run ${kind} block`);
  retain(code);
  if (kind === "INIT") blocks.INIT.push(code);
  else blocks[kind].unshift(code);
}

/** A new thread runs only the END blocks that it compiles itself. */
export function forgetEndBlocks(): void {
  blocks.END.length = 0;
}

/** What every program needs. A compiled one asks for the built-in packages only if it can reach them. */
function installEssentials(): void {
  installIo();
  showValuesToDebuggers();
  defineSpecialVariables(interpreterVariables);
}

/** A compiled program calls this only if it can reach any of them: see src/link/implied.ts. */
export function installBuiltins(): void {
  moduleHook.require = requireModule;
  installBuiltinPackages();
}

/** Makes the interpreter ready to compile and run any code. */
export function startInterpreter(): void {
  installEssentials();
  installBuiltins();
}

/** The UNITCHECK blocks of the main program, which run even if it fails to compile. */
let mainUnitChecks: Code[] | undefined;

export function newUnitChecks(): Code[] {
  const queue: Code[] = [];
  mainUnitChecks ??= queue;
  return queue;
}

function runQueue(queue: Code[], kind: string): void {
  while (queue.length > 0) {
    const code = queue.shift()!;
    // The program's blocks are called from no line of it.
    if (kind !== "UNITCHECK") state.position = 0;
    const death = catchDie(() => void callCode(code, [], VOID));
    release(code);
    if (death !== undefined) fail(`${str(death.value)}${kind} failed--call queue aborted`);
  }
}

function runBlocks(kind: PhaseBlockKind): void {
  state.phase = kind;
  runQueue(blocks[kind], kind);
}

/** Until a program has begun to run, perl takes `exit 0` for success and goes on. False if it came. */
function ignoringExitZero(action: () => void): boolean {
  const start = checkpoint();
  try {
    action();
    return true;
  } catch (error) {
    if (!(error instanceof Exit) || error.status !== 0) throw error;
    unwindTo(start);
    return false;
  }
}

export function runUnitChecks(queue: Code[]): void {
  if (queue !== mainUnitChecks) return runQueue(queue, "UNITCHECK");
  while (!ignoringExitZero(() => runQueue(queue, "UNITCHECK")));
}

function runChecks(): void {
  runUnitChecks(mainUnitChecks ?? []);
  while (!ignoringExitZero(() => runBlocks("CHECK")));
}

/** Ends the compile time of code that JavaScript has imported. */
export function runStartBlocks(): void {
  runBlocks("CHECK");
  runBlocks("INIT");
  state.phase = "RUN";
}

/** Reports an uncaught exception, and gives the status with which it ends the program. */
function statusAfter(error: unknown): number {
  if (error instanceof Exit) return error.status;
  const status = toSystemErrno(osState.errno) & 0xff || (osState.childStatus >> 8) & 0xff || 255;
  const message = stringify(asDeath(error).value);
  writeToStderr(message, state.phase === "RUN" ? "die" : "print");
  const advice = uncaughtErrors.advise?.(str(message));
  if (advice !== undefined) writeToStderr(advice);
  return status;
}

/** Runs `action`, then leaves its scope. False if it ended in `exit` or `die`, which set `$?`. */
function completes(action: () => void): boolean {
  const start = checkpoint();
  let completed = true;
  let step = action;
  for (;;) {
    try {
      step();
      unwindTo(start);
      freeTemporaries();
      return completed;
    } catch (error) {
      completed = false;
      // Reporting runs Perl code too, such as an overloaded "", and so may itself die.
      step = () => (osState.childStatus = statusAfter(error));
    }
  }
}

/** Runs the END blocks and the destructors, and flushes. Gives the exit status, which is in `$?`. */
export function finishProgram(): number {
  while (!completes(() => runBlocks("END")));
  state.phase = "DESTRUCT";
  state.position = 0;
  const status = osState.childStatus;
  const output = mainGlob("STDOUT").io;
  const destroyed = completes(() =>
    destroyRemainingObjects(output?.stash === undefined ? [] : [output]),
  );
  return finishIo((destroyed ? status : osState.childStatus) & 0xff);
}

/**
 * Runs a program from start to end, and gives its exit status. `load` compiles it, or replays its
 * compile time, and gives its main code.
 */
export function runProgram(load: () => SubBody, options: ProgramOptions = {}): number {
  installEssentials();
  isWholeProgram = true;
  isCheckOnly = options.checkOnly === true;
  const file = options.file ?? "-";
  mainGlob("0").scalar.set(file);
  mainGlob("ARGV").array.assign([...(options.args ?? host.programArguments())]);
  const completed = completes(() => {
    let body: SubBody | undefined;
    ignoringExitZero(() => (body = load()));
    runChecks();
    if (isCheckOnly) return writeToStderr(`${file} syntax OK\n`);
    runBlocks("INIT");
    state.phase = "RUN";
    if (!state.needsCounts) state.counts = false;
    body?.(currentArguments(), VOID);
  });
  if (completed) osState.childStatus = 0;
  else if (state.phase === "START" || state.phase === "CHECK") while (!completes(runChecks));
  if (isCheckOnly) blocks.END.length = 0;
  return finishProgram();
}
