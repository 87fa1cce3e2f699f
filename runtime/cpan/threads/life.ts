// The life of a thread. It is a forked process, which is how it gets its copy of all data and closures.
import { compilerHook } from "../../core/compiler-hook.ts";
import {
  callCode,
  catchDie,
  checkpoint,
  type Code,
  type Death,
  Exit,
  findMethod,
  LIST,
  mainGlob,
  mainStash,
  objectsWithDestructors,
  retain,
  SCALAR,
  Stash,
  state,
  str,
  subFor,
  truthy,
  unwindTo,
  type Value,
  VOID,
  type Want,
  warnByDefault,
} from "../../core/index.ts";
import * as host from "../../host/index.ts";
import type { Status } from "../../host/types.ts";
import { exitActions, flushAll, writeToStderr } from "../../io/install.ts";
import { forkBy, hostFor } from "../../modules/Internals/Fork.ts";
import { srand } from "../../ops/math.ts";
import { finishProgram, forgetEndBlocks } from "../../program/main.ts";
import { pack } from "./crossing.ts";
import { type Address, LAST_THREAD_ID, locked } from "./heap.ts";
import { writePlain } from "./plain-values.ts";
import { sharedVariables } from "./shared-variables.ts";
import { handledSignals, receiveSignals } from "./signals.ts";
import {
  addThread,
  Field,
  ownThread,
  removeThread,
  setOwnThread,
  State,
  threadsIn,
  wake,
} from "./table.ts";

export interface Task {
  /** A sub, or its name. */
  entry: Value;
  args: Value[];
  want: Want;
  stackSize: number;
  /** Whether `exit` ends only the thread. */
  exitsAlone: boolean;
}

function packagesThatCan(name: string): [Stash, Code][] {
  const stashes = new Set([mainStash()]);
  for (const stash of stashes)
    for (const { slots } of stash.globs.values())
      if (slots.hash instanceof Stash) stashes.add(slots.hash);
  return [...stashes].flatMap((stash): [Stash, Code][] => {
    const code = findMethod(stash, name);
    return code?.isDefined ? [[stash, code]] : [];
  });
}

function warnOfActiveThreads(): void {
  const states = locked((words) =>
    threadsIn(words)
      .filter((thread) => words[thread + Field.id] !== 0)
      .map((thread) => words[thread + Field.state] & (State.finished | State.detached)),
  );
  const count = (wanted: number): number => states.filter((each) => each === wanted).length;
  if (count(0) + count(State.finished) === 0) return;
  writeToStderr(
    `Perl exited with active threads:\n\t${count(0)} running and unjoined\n` +
      `\t${count(State.finished)} finished and unjoined\n` +
      `\t${count(State.detached)} running and detached\n`,
  );
}

/** Runs the thread's sub. `exit` comes out of it only if it is to end the whole program. */
function call(thread: Address, { entry, args, want }: Task): { values: Value[]; death?: Death } {
  const start = checkpoint();
  let values: Value[] = [];
  try {
    const death = catchDie(() => {
      // These are in here since a handler that ends the thread may run at its very first statement.
      for (const [stash, code] of packagesThatCan("CLONE")) callCode(code, [stash.nameValue], VOID);
      const result = callCode(subFor(entry), args, want);
      if (want !== VOID) values = want === LIST ? (result as Value[]) : [result as Value];
      values.forEach(retain);
    });
    retain(death?.value);
    return { values, death };
  } catch (error) {
    const exitsAlone = locked((words) => words[thread + Field.state] & State.exitsAlone);
    if (!(error instanceof Exit && exitsAlone)) throw error;
    unwindTo(start);
    return { values };
  }
}

function run(thread: Address, task: Task, skipped: ReadonlySet<Stash>): void {
  // The creator's calls stay below this one for good, but are none of the thread's business.
  state.frame = undefined;
  const { position } = state;
  forgetEndBlocks();
  exitActions.clear();
  srand();
  for (const object of objectsWithDestructors())
    if (skipped.has(object.stash!)) object.stash = undefined;

  const { values, death } = call(thread, task);
  const id = locked((words) => words[thread + Field.id]);
  // The warning is that of the statement which created the thread.
  state.position = position;
  if (death !== undefined)
    catchDie(() =>
      warnByDefault("threads", `Thread ${id} terminated abnormally: ${str(death.value)}`),
    );
  const isWanted = locked((words) => (words[thread + Field.state] & State.detached) === 0);
  const [result, error] = [isWanted ? pack(values) : undefined, death && pack([death.value])];
  flushAll();
  finishProgram();
  sharedVariables.current?.countReferences(-1);
  compilerHook.compiler?.save?.();
  locked((words) => {
    words[thread + Field.result] = writePlain(result);
    words[thread + Field.error] = writePlain(error);
    words[thread + Field.state] |= State.finished;
    if (words[thread + Field.state] & State.detached) removeThread(words, thread);
    wake(words, thread, true);
  });
}

function becomeThread(thread: Address, task: Task, skipped: ReadonlySet<Stash>): never {
  setOwnThread(thread);
  receiveSignals(thread);
  try {
    run(thread, task, skipped);
  } catch (error) {
    if (!(error instanceof Exit)) writeToStderr(`Thread failed: ${str((error as Death).value)}`);
    flushAll();
    locked((words) => (words[thread + Field.state] |= State.finished));
    warnOfActiveThreads();
    host.exitAtOnce(error instanceof Exit ? error.status : 255);
  }
  return hostFor("threads").endThread();
}

/** Gives the new thread's record. */
export function startThread(task: Task): Address | Status {
  hostFor("threads");
  const creator = ownThread();
  const isMain = locked((words) => words[creator + Field.id] === 0);
  if (isMain) exitActions.add(warnOfActiveThreads);
  // Threads have the id of their process, so the variable must exist before they begin.
  mainGlob("$");
  const skipped = packagesThatCan("CLONE_SKIP")
    .filter(([stash, code]) => truthy(callCode(code, [stash.nameValue], SCALAR)))
    .map(([stash]) => stash);
  const handled = handledSignals();
  const thread = locked((words) => {
    const record = addThread(words);
    words[record + Field.id] = ++words[LAST_THREAD_ID];
    words[record + Field.state] = task.exitsAlone ? State.exitsAlone : 0;
    words[record + Field.want] = task.want;
    words[record + Field.stackSize] = task.stackSize;
    words[record + Field.handled] = handled;
    return record;
  });
  sharedVariables.current?.countReferences(1);
  const pid = forkBy("forkThread", "threads");
  if (pid === 0) becomeThread(thread, task, new Set(skipped));
  if (pid < 0) sharedVariables.current?.countReferences(-1);
  locked((words) => (pid < 0 ? removeThread(words, thread) : (words[thread + Field.pid] = pid)));
  return pid < 0 ? pid : thread;
}
