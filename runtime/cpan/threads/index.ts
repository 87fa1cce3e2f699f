// threads: its methods. A thread's object is a reference to the address of its record.
import {
  blessInto,
  catchDie,
  fail,
  type Frame,
  globNamed,
  hashOf,
  integer,
  LIST,
  looksLikeNumber,
  newScalarRef,
  PerlHash,
  readOnly,
  Referent,
  SCALAR,
  ScalarRef,
  stashNamed,
  str,
  type Text,
  truthy,
  type Value,
  VOID,
  type Want,
  warnByDefault,
  warnIf,
} from "../../core/index.ts";
import { defineSubs } from "../../core/native-subs.ts";
import * as host from "../../host/index.ts";
import { aroundFork } from "../../modules/Internals/Fork.ts";
import { unpack } from "./crossing.ts";
import { type Address, copyForChild, DEFAULT_STACK_SIZE, hasHeap, locked } from "./heap.ts";
import { startThread, type Task } from "./life.ts";
import { freePlain, readPlain } from "./plain-values.ts";
import { signalThread } from "./signals.ts";
import {
  Field,
  keepOnlyOwnThread,
  ownThread,
  removeThread,
  State,
  threadsIn,
  waitFor,
} from "./table.ts";

export { port } from "./port.ts";

const SMALLEST_STACK = 16384;
const PAGE = 4096;
const CONTEXTS: Readonly<Record<string, Want>> = { a: LIST, l: LIST, s: SCALAR, v: VOID };

function isObject(value: Value): value is ScalarRef {
  return value instanceof ScalarRef && value.stash !== undefined;
}

/** The thread of an object, or the running one for a class. */
function threadOf(invocant: Value): Address {
  const own = ownThread();
  return isObject(invocant) ? integer(invocant.cell.get()) : own;
}

function objectOnly(args: Frame, usage: string, count: number = 1): Address {
  return args.length === count && isObject(args.get(0)) ? threadOf(args.get(0)) : fail(usage);
}

function objectFor(thread: Address, invocant: Value): Value {
  const stash = isObject(invocant) ? invocant.stash! : stashNamed(str(invocant));
  return blessInto(newScalarRef(thread), stash);
}

function fieldOf(thread: Address, field: number): number {
  return locked((words) => words[thread + field]);
}

function hasState(thread: Address, bits: number): boolean {
  return (fieldOf(thread, Field.state) & bits) !== 0;
}

function defaultStackSize(): number {
  return locked((words) => words[DEFAULT_STACK_SIZE]);
}

/** The size is only remembered: every thread has the deep stack of its creator. */
function goodStackSize(size: number): number {
  if (size === 0) return defaultStackSize();
  if (size < SMALLEST_STACK)
    warnIf("threads", `Using minimum thread stack size of ${SMALLEST_STACK}`);
  return Math.ceil(Math.max(size, SMALLEST_STACK) / PAGE) * PAGE;
}

function applyOptions(task: Task, options: PerlHash): void {
  const stack = options.get("stack") ?? options.get("stack_size");
  if (stack !== undefined) task.stackSize = goodStackSize(integer(stack));
  const context = options.exists("context")
    ? str(options.get("context"))
    : ["array", "list", "scalar", "void"].find((name) => truthy(options.get(name)));
  if (context !== undefined)
    task.want = CONTEXTS[context[0]?.toLowerCase()] ?? fail("Invalid context directive");
  if (options.exists("exit")) task.exitsAlone = /^t/i.test(str(options.get("exit")));
}

function create(args: Frame, want: Want): Value {
  const [invocant, ...rest] = args.values();
  const options = rest[0] instanceof PerlHash ? hashOf(rest.shift()) : undefined;
  if (rest.length === 0) fail("Usage: threads->create(function, ...)");
  const model = isObject(invocant) ? threadOf(invocant) : undefined;
  const task: Task = {
    entry: rest[0] instanceof Referent ? rest[0] : globNamed(str(rest[0])),
    args: rest.slice(1),
    want,
    stackSize: model === undefined ? defaultStackSize() : fieldOf(model, Field.stackSize),
    exitsAlone:
      model === undefined
        ? truthy(globNamed("threads::thread_exit_only").scalar.get())
        : hasState(model, State.exitsAlone),
  };
  if (options !== undefined) applyOptions(task, options);
  const thread = startThread(task);
  if (thread > 0) return objectFor(thread, invocant);
  warnByDefault("threads", `Thread creation failed: pthread_create returned ${-thread}`);
  return undefined;
}

/** Marks a thread as joined or detached, unless it is either already. Gives its state before. */
function claim(thread: Address, bit: number): number {
  return locked((words) => {
    const state = words[thread + Field.state];
    if ((state & (State.detached | State.joined)) === 0) words[thread + Field.state] |= bit;
    return state;
  });
}

/** Takes a finished thread off the list, and gives its packed return values. */
function dismiss(words: Int32Array, thread: Address): Text | undefined {
  const result = readPlain(words[thread + Field.result]) as Text | undefined;
  freePlain(Atomics.exchange(words, thread + Field.result, 0));
  removeThread(words, thread);
  return result;
}

function join(args: Frame, want: Want): Value[] {
  const thread = objectOnly(args, "Usage: $thr->join()");
  if (thread === ownThread() && !hasState(thread, State.detached)) fail("Cannot join self");
  const state = claim(thread, State.joined);
  if (state & State.detached) fail("Cannot join a detached thread");
  if (state & State.joined) fail("Thread already joined");
  waitFor(thread, (words) => (words[thread + Field.state] & State.finished) !== 0);
  const result = locked((words) => dismiss(words, thread));
  if (result === undefined) return [];
  // What nobody looks at need not be able to cross.
  if (want === VOID) catchDie(() => void unpack(result, true));
  return want === VOID ? [] : unpack(result, true);
}

function detach(args: Frame): Value[] {
  const thread = threadOf(args.get(0));
  const state = claim(thread, State.detached);
  if (state & State.detached) fail("Thread already detached");
  if (state & State.joined) fail("Cannot detach a joined thread");
  if (state & State.finished) locked((words) => dismiss(words, thread));
  return [];
}

function unclaimedThreads(): Address[] {
  return locked(threadsIn).filter((thread) => !hasState(thread, State.detached | State.joined));
}

function classOnly(args: Frame, usage: string): Value {
  return args.length === 0 || args.get(0) instanceof Referent ? fail(usage) : args.get(0);
}

function list(args: Frame, want: Want): Value | Value[] {
  const className = classOnly(args, "Usage: threads->list(...)");
  const threads = unclaimedThreads().filter(
    (thread) => args.length === 1 || hasState(thread, State.finished) !== truthy(args.get(1)),
  );
  return want === LIST ? threads.map((thread) => objectFor(thread, className)) : threads.length;
}

function object(args: Frame): Value {
  const className = classOnly(args, "Usage: threads->object($tid)");
  const id = args.length > 1 ? args.get(1) : fieldOf(ownThread(), Field.id);
  if (id === undefined) return undefined;
  const thread = [ownThread(), ...unclaimedThreads()].find(
    (each) => fieldOf(each, Field.id) === integer(id),
  );
  return thread && objectFor(thread, className);
}

function setStackSize(args: Frame): Value {
  if (args.length !== 2) fail("Usage: threads->set_stack_size($size)");
  if (isObject(args.get(0))) fail("Cannot change stack size of an existing thread");
  if (!looksLikeNumber(args.get(1))) fail("Stack size must be numeric");
  const size = goodStackSize(integer(args.get(1)));
  return locked((words) => Atomics.exchange(words, DEFAULT_STACK_SIZE, size));
}

function setExitsAlone(args: Frame): Value[] {
  if (args.length !== 2) fail("Usage: ->set_thread_exit_only(boolean)");
  const [thread, bit] = [threadOf(args.get(0)), truthy(args.get(1)) ? State.exitsAlone : 0];
  const field = thread + Field.state;
  locked((words) => (words[field] = (words[field] & ~State.exitsAlone) | bit));
  return [];
}

function error(args: Frame): Value {
  const thread = objectOnly(args, "Usage: $thr->err()");
  const packed = locked((words) => readPlain(words[thread + Field.error])) as Text | undefined;
  return packed && unpack(packed, false)[0];
}

function isJoinable(thread: Address): boolean {
  return hasState(thread, State.finished) && !hasState(thread, State.detached | State.joined);
}

function beforeRealFork(): (isChild: boolean) => void {
  if (!hasHeap()) return () => {};
  ownThread();
  const switchHeaps = copyForChild();
  return (isChild) => {
    switchHeaps(isChild);
    if (isChild) keepOnlyOwnThread();
  };
}

export function boot(): void {
  aroundFork.add(beforeRealFork);
  defineSubs("threads", {
    create,
    join,
    detach,
    list,
    object,
    error,
    self: (args) => objectFor(ownThread(), classOnly(args, "Usage: threads->self()")),
    tid: (args) => fieldOf(threadOf(args.get(0)), Field.id),
    _handle: (args) => readOnly(threadOf(args.get(0))).reference(),
    yield: () => (host.sleep(0.01), []),
    equal: (args) =>
      (args.values().slice(0, 2).every(isObject) &&
        threadOf(args.get(0)) === threadOf(args.get(1))) ||
      0,
    kill(args) {
      signalThread(objectOnly(args, "Usage: $thr->kill('SIG...')", 2), args.get(1));
      return args.get(0);
    },
    is_running: (args) => !hasState(objectOnly(args, "Usage: $thr->is_running()"), State.finished),
    is_joinable: (args) => isJoinable(threadOf(args.get(0))),
    is_detached: (args) => hasState(threadOf(args.get(0)), State.detached),
    wantarray(args) {
      const want = fieldOf(threadOf(args.get(0)), Field.want);
      return want === VOID ? undefined : want === LIST;
    },
    get_stack_size: (args) =>
      isObject(args.get(0)) ? fieldOf(threadOf(args.get(0)), Field.stackSize) : defaultStackSize(),
    set_stack_size: setStackSize,
    set_thread_exit_only: setExitsAlone,
    DESTROY: () => [],
  });
}
