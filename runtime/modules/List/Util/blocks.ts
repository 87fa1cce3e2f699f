// List::Util's functions that take a block.
import {
  cellOf,
  Code,
  currentArguments,
  currentPackage,
  fail,
  findCode,
  type Frame,
  type Glob,
  keep,
  LIST,
  openFrame,
  Referent,
  type Result,
  type Returned,
  runBody,
  saveScalar,
  type Scalar,
  SCALAR,
  scoped,
  type Slot,
  stashNamed,
  topicGlob,
  truthy,
  type Value,
  type Want,
  warnIf,
  wrapped,
} from "../../../core/index.ts";
import { PseudoBlock } from "../../../ops/sort.ts";

function blockIn(value: Value): Code | undefined {
  if (value === undefined || value instanceof Code) return value;
  const isData = value instanceof Referent && value.stash === undefined && value.kind() !== "GLOB";
  return isData ? undefined : findCode(value);
}

/** The block of one call. As with perl's own, it has no `@_` but sees that of the enclosing sub. */
class Block {
  private readonly code: Code;
  private readonly outer: Frame;

  constructor(args: Frame) {
    const code = blockIn(args.get(0)) ?? fail("Not a subroutine reference");
    if (!code.isDefined) fail(`Undefined subroutine in ${args.code!.name}`);
    this.code = code;
    this.outer = currentArguments();
    // As in a sort, no jump may leave the block.
    scoped(new PseudoBlock());
  }

  run<W extends Want>(want: W): Result<W> {
    const { code, outer } = this;
    const frame = openFrame(code, want, outer.literals);
    frame.extras = { isComparator: true, borrower: outer.extras?.borrower ?? outer };
    frame.lent = outer.lent;
    frame.items = outer.items;
    frame.start = outer.start;
    frame.end = outer.end;
    if (outer.built !== undefined) frame.replace(outer.built);
    const outcome = runBody(frame, code);
    outer.start = frame.start;
    return wrapped(outcome, want) as Result<W>;
  }
}

/** The first item for which the block gives `outcome`. The block itself is argument 0. */
function search(args: Frame, outcome: boolean): Scalar | undefined {
  const block = new Block(args);
  const topic = topicGlob();
  saveScalar(topic);
  for (let at = 1; at < args.length; at++) {
    const cell = args.argument(at);
    topic.setScalar(cell);
    if (truthy(block.run(SCALAR)) === outcome) return cell;
  }
  return undefined;
}

export function first(args: Frame): Scalar | undefined {
  return search(args, true);
}

export function finds(args: Frame, outcome: boolean): boolean {
  return search(args, outcome) !== undefined;
}

/** The caller's `$a` or `$b`, to be restored when the function returns. */
function borrow(name: "a" | "b"): Glob {
  const glob = stashNamed(currentPackage()).glob(name);
  saveScalar(glob);
  return glob;
}

/** Folds the list, and adds each step's result to `steps` if that is given. */
export function reduce(args: Frame, steps?: Value[]): Value {
  const block = new Block(args);
  if (args.length < 2) return undefined;
  const [a, b] = [borrow("a"), borrow("b")];
  const result = cellOf(args.get(1));
  a.setScalar(result);
  steps?.push(keep(result.get()));
  for (let at = 2; at < args.length; at++) {
    b.setScalar(args.argument(at));
    result.set(block.run(SCALAR));
    steps?.push(keep(result.get()));
  }
  return result.get();
}

export function reductions(args: Frame): Value[] {
  const steps: Value[] = [];
  reduce(args, steps);
  return steps;
}

/** Calls `visit` with each pair in `$a` and `$b`, until it gives true. */
function eachPair(args: Frame, visit: (block: Block, key: Scalar, value: Scalar) => boolean): void {
  const block = new Block(args);
  const slots: Slot[] = args.cells();
  if (slots.length % 2 === 0) warnIf("misc", `Odd number of elements in ${args.code!.name}`);
  const [a, b] = [borrow("a"), borrow("b")];
  for (let at = 1; at < slots.length; at += 2) {
    a.setScalar(cellOf(slots[at]));
    b.setScalar(cellOf(slots[at + 1]));
    if (visit(block, a.scalar, b.scalar)) return;
  }
}

export function pairfirst(args: Frame, want: Want): Returned {
  const found: Value[] = [];
  eachPair(args, (block, key, value) => {
    if (truthy(block.run(SCALAR))) found.push(key.get(), value.get());
    return found.length > 0;
  });
  return want === LIST ? found : found.length > 0;
}

export function pairgrep(args: Frame, want: Want): Returned {
  const kept: Value[] = [];
  eachPair(args, (block, key, value) => {
    if (truthy(block.run(SCALAR))) kept.push(key.get(), value.get());
    return false;
  });
  return want === LIST ? kept : kept.length / 2;
}

export function pairmap(args: Frame, want: Want): Returned {
  const results: Value[] = [];
  eachPair(args, (block) => {
    for (const value of block.run(LIST)) results.push(value);
    return false;
  });
  return want === LIST ? results : results.length;
}
