/** Matching with effects on the program: `(?{...})`, `(??{...})`, and the verbs' `$REGMARK`. */
import {
  closure,
  Code,
  currentArguments,
  enterNested,
  Frame,
  fromChars,
  globNamed,
  isOverloaded,
  keep,
  leave,
  localScalar,
  mainGlob,
  onLeave,
  type PerlString,
  type Returned,
  saveScalar,
  SCALAR,
  Scalar,
  scopeStack,
  type Slot,
  state,
  type SubBody,
  Text,
  topicGlob,
  truthy,
  type Value,
  valueOf,
} from "../core/index.ts";
import { DynamicPattern, type Evaluate } from "./dynamic.ts";
import type { CodeHost, Machine } from "./engine/machine.ts";
import { type Match, matchOf } from "./match.ts";
import { holderOfPos } from "./operators.ts";
import { failWith, type Pattern } from "./pattern.ts";
import type { Program } from "./program.ts";
import { patternOf } from "./qr.ts";
import type { CodeNode } from "./tree.ts";
import { PseudoBlock } from "../ops/sort.ts";

export class CodeBlock {
  constructor(
    readonly source: PerlString,
    readonly code: Code,
    /** Compiles the code blocks in a pattern that this one returns. */
    readonly evaluate?: Evaluate,
    /** A block of a `qr//` is called as an anonymous sub; any other runs as part of its own. */
    readonly isSub: boolean = false,
  ) {}

  asSub(): CodeBlock {
    return new CodeBlock(this.source, this.code, this.evaluate, true);
  }

  withEvaluate(evaluate: Evaluate): CodeBlock {
    return this.evaluate === undefined
      ? new CodeBlock(this.source, this.code, evaluate, this.isSub)
      : this;
  }
}

/** `source` is all of `(?{...})` or `(??{...})`, parentheses included. */
export function codeBlock(source: PerlString, code: Code | SubBody): CodeBlock {
  return new CodeBlock(
    typeof source === "string" ? fromChars(source) : source,
    code instanceof Code ? code : closure(code),
  );
}

/** Unlike a call, this leaves the block's scope open. */
function runBlock({ code, isSub }: CodeBlock): Returned {
  if (!isSub) return code.body(currentArguments(), SCALAR);
  // `caller` sees the block as a sub, but `__SUB__` is still the sub that the match is in.
  const args = new Frame(currentArguments().code, [], SCALAR, 0);
  const frame = new Frame(code, [], SCALAR, 0);
  state.frame = frame;
  const returned = code.body(args, SCALAR);
  state.frame = frame.parent;
  return returned;
}

/** `$^R` */
const LAST_RESULT = "\x12";

/**
 * Runs one pattern's blocks. A block's scope stays open after it returns, so that its `local`s last
 * until it is backtracked over: the machine's token for effects is a height on the scope stack.
 */
class BlockRunner implements CodeHost {
  constructor(
    private readonly pattern: Pattern,
    private readonly program: Program,
    private readonly topic: Scalar,
    private readonly base: number,
  ) {}

  run(node: CodeNode, machine: Machine, at: number): boolean | Machine {
    leave(this.base + machine.effects);
    const block = this.pattern.blocks![node.block];
    const { position } = state;
    state.lastMatch = matchOf(this.pattern, this.program, machine.subject, machine.spans(at));
    this.topic.extend().position = at;
    if (machine.lastMark !== undefined)
      globNamed("REGMARK").scalar.set(fromChars(machine.lastMark));
    const returned = runBlock(block);
    const result = valueOf((Array.isArray(returned) ? returned.at(-1) : returned) as Slot);
    state.position = position;
    if (node.role === "statement") localScalar(mainGlob(LAST_RESULT)).set(result);
    machine.effects = scopeStack.length - this.base;
    if (node.role === "pattern") return this.nestedMachine(node, block, result);
    return node.role === "statement" || truthy(result);
  }

  private nestedMachine(node: CodeNode, block: CodeBlock, result: Value): Machine {
    const pattern =
      (isOverloaded(result) ? undefined : patternOf(result)) ??
      new DynamicPattern(node.flags).of([result], block.evaluate);
    const program = pattern.programOfKind(this.program.kind);
    return program.engine.machine(new BlockRunner(pattern, program, this.topic, this.base));
  }
}

function reportVerbs(machine: Machine, matched: boolean): void {
  const name = matched ? machine.lastMark : machine.failedMark;
  const value = name === undefined ? true : fromChars(name);
  globNamed("REGMARK").scalar.set(matched && value);
  globNamed("REGERROR").scalar.set(!matched && value);
}

/** `Program.search` for a pattern with code blocks or verbs. */
export function searchWithHost(
  target: Slot,
  pattern: Pattern,
  program: Program,
  subject: string,
  from: number,
  pos: number,
  minEnd: number,
): Match | undefined {
  const { lastMatch } = state;
  const scope = enterNested();
  const topic =
    target instanceof Scalar
      ? holderOfPos(target)
      : new Scalar(program.isText ? new Text(subject) : subject);
  const extras = topic.extend();
  const { position } = extras;
  onLeave(() => (extras.position = position));
  saveScalar(topicGlob());
  topicGlob().setScalar(topic);
  scopeStack.push(new PseudoBlock());
  const base = scopeStack.length;
  const machine = program.engine.machine(new BlockRunner(pattern, program, topic, base));
  machine.load(subject, pos, minEnd);
  let spans: number[] | undefined;
  try {
    spans = program.engine.search(machine, from);
  } catch (error) {
    failWith(error);
  }
  leave(base + machine.effects);
  const result = keep(mainGlob(LAST_RESULT).scalar.get());
  leave(scope);
  state.lastMatch = lastMatch;
  if (program.hasVerbs) reportVerbs(machine, spans !== undefined);
  if (spans === undefined) return undefined;
  mainGlob(LAST_RESULT).scalar.set(result);
  return matchOf(pattern, program, subject, spans);
}
