/**
 * The backtracking machine. Its stack is explicit, so a subject's length is no limit. Each entry is
 * three integers: the index of an instruction to go back to and two operands, or the complement of
 * a register and the value to put back in it.
 */
import { state } from "../../core/index.ts";
import { contains } from "../../unicode/charset.ts";
import { PatternError } from "../parse/reader.ts";
import type { CodeNode } from "../tree.ts";
import type { Bytecode } from "./compile.ts";
import {
  EFFECTS,
  FAILED,
  FIRST_LOCAL,
  FRAME,
  type Instruction,
  LAST_CLOSED,
  LAST_MARK,
  MATCH_START,
  Op,
  RECORD_COUNT,
  groupRegister,
} from "./instructions.ts";

/** Runs a pattern's code blocks. */
export interface CodeHost {
  /**
   * First undoes the effects of blocks that were backtracked over, back to `machine.effects`, and
   * afterwards sets that to a new token. Gives a condition's truth, or the machine for `(??{...})`.
   */
  run(node: CodeNode, machine: Machine, at: number): boolean | Machine;
}

interface CallFrame {
  group: number;
  at: number;
  returnTo: number;
  /** The caller's registers. */
  saved: Int32Array;
}

interface NamedMark {
  name: string;
  at: number;
  /** Only `(*MARK)` makes a place that `(*SKIP:name)` can find. */
  isPlace: boolean;
  previous: number;
}

const ENTRY = 3;
const LARGEST_STACK = 2 ** 28;
const LARGEST_MEMO = 2 ** 28;
const DEEPEST_IDLE_NESTING = 10;
/** The second operand of a loop's entry: an untried choice, or a note that all have been tried. */
const CHOICE = 0;
const EXHAUSTED = 1;

export class Machine {
  readonly groupCount: number;
  readonly registers: Int32Array;
  subject = "";
  /** Where `\G` matches. */
  pos = 0;
  /** A match that ends before this does not count. */
  minEnd = 0;
  /** The verbs' demand on where the next attempt starts. */
  nextStart = 0;
  /** The name of the last verb passed, for `$REGERROR`. */
  failedMark: string | undefined = undefined;
  /** Small enough at first for the host to allocate it cheaply. */
  private stack = new Int32Array(5 * ENTRY);
  private top = 0;
  private readonly records: (CallFrame | NamedMark | Machine)[] = [];
  /** A flag for each loop and position at which it has failed, made once backtracking drags on. */
  private failures: Uint8Array | undefined = undefined;
  private passesUntilMemo = 0;
  /** For a nested machine: where it is to start, until it has; and how deep it is without progress. */
  private pendingStart = -1;
  private idleNesting = 0;

  constructor(
    private readonly code: Bytecode,
    private readonly host: CodeHost | undefined,
  ) {
    this.groupCount = code.groupCount;
    this.registers = new Int32Array(code.registerCount);
  }

  load(subject: string, pos: number, minEnd: number): void {
    this.subject = subject;
    this.pos = pos;
    this.minEnd = minEnd;
    this.nextStart = 0;
    this.failedMark = this.failures = undefined;
    this.passesUntilMemo = (subject.length + 16) * this.code.memoCount;
    this.registers.fill(-1);
    this.registers[RECORD_COUNT] = this.registers[EFFECTS] = this.registers[LAST_CLOSED] = 0;
    this.top = 0;
  }

  /** Tries a match at `start`, and gives its end or FAILED. Failing leaves the registers as they were. */
  attempt(start: number): number {
    this.registers[MATCH_START] = start;
    return this.run(0, start);
  }

  /** Each group's start and end, from the whole match on, and lastly the group closed last. */
  spans(end: number): number[] {
    const { registers } = this;
    const spans = [registers[MATCH_START], end];
    for (let group = 1; group <= this.groupCount; group++) {
      const register = groupRegister(group);
      spans.push(registers[register + 1] < 0 ? -1 : registers[register], registers[register + 1]);
    }
    spans.push(registers[LAST_CLOSED]);
    return spans;
  }

  following(at: number): number {
    return this.code.wide && (this.subject.charCodeAt(at) & 0xfc00) === 0xd800 ? at + 2 : at + 1;
  }

  previous(at: number): number {
    return this.code.wide && (this.subject.charCodeAt(at - 1) & 0xfc00) === 0xdc00
      ? at - 2
      : at - 1;
  }

  private push(tag: number, first: number, second: number): void {
    if (this.top === this.stack.length) this.growStack();
    const { stack, top } = this;
    stack[top] = tag;
    stack[top + 1] = first;
    stack[top + 2] = second;
    this.top = top + ENTRY;
  }

  private growStack(): void {
    if (this.top > LARGEST_STACK) throw new PatternError("Out of memory in regex backtracking");
    const larger = new Int32Array(this.top * 2);
    larger.set(this.stack);
    this.stack = larger;
  }

  /** Sets a register until the machine backtracks. */
  write(register: number, value: number): void {
    const old = this.registers[register];
    if (old === value) return;
    this.push(~register, old, 0);
    this.registers[register] = value;
  }

  /** Backtracks to a height without trying the choices above it. */
  unwind(height: number): void {
    const { stack, registers } = this;
    while (this.top > height) {
      this.top -= ENTRY;
      if (stack[this.top] < 0) registers[~stack[this.top]] = stack[this.top + 1];
    }
  }

  private cut(height: number): void {
    const { stack, top } = this;
    let kept = height;
    for (let entry = height; entry < top; entry += ENTRY) {
      if (stack[entry] >= 0) continue;
      stack[kept] = stack[entry];
      stack[kept + 1] = stack[entry + 1];
      kept += ENTRY;
    }
    this.top = kept;
  }

  /** The position after the character at `at` if that is in the instruction's set, else FAILED. */
  private step(instruction: Instruction, at: number): number {
    if (at >= this.subject.length) return FAILED;
    const unit = this.subject.charCodeAt(at);
    if (unit < 0x100) return instruction.table![unit] === 1 ? at + 1 : FAILED;
    return contains(instruction.set, this.subject.codePointAt(at)!) ? this.following(at) : FAILED;
  }

  private stepMin(instruction: Instruction, at: number): number {
    for (let count = instruction.min; count > 0 && at !== FAILED; count--)
      at = this.step(instruction, at);
    return at;
  }

  private stepToMax(instruction: Instruction, at: number): number {
    if (!this.code.wide) {
      const { subject } = this;
      const table = instruction.table!;
      const limit =
        instruction.max === Infinity
          ? subject.length
          : Math.min(subject.length, at + instruction.max - instruction.min);
      while (at < limit && table[subject.charCodeAt(at)] === 1) at++;
      return at;
    }
    for (let count = instruction.min; count < instruction.max; count++) {
      const next = this.step(instruction, at);
      if (next === FAILED) break;
      at = next;
    }
    return at;
  }

  private mayEnter({ table }: Instruction, at: number): boolean {
    if (table === undefined) return true;
    if (at >= this.subject.length) return false;
    const unit = this.subject.charCodeAt(at);
    return unit >= 0x100 || table[unit] === 1;
  }

  private startPass(loop: Instruction, at: number): void {
    const count = this.registers[loop.register];
    if (count < loop.min || loop.max !== Infinity) this.write(loop.register, count + 1);
    // A loop with a guard consumes something on each pass, so needs no check for an empty one.
    if (loop.table === undefined) this.write(loop.register + 1, at);
  }

  /** Whether a loop is known to fail here. If not, arranges to note it should it do so. */
  private hasFailedBefore(loop: Instruction, index: number, at: number): boolean {
    if (this.failures === undefined) {
      const size = (this.subject.length + 1) * this.code.memoCount;
      if (--this.passesUntilMemo > 0 || size > LARGEST_MEMO) return false;
      this.failures = new Uint8Array(size);
    }
    if (this.registers[FRAME] >= 0) return false;
    const key = at * this.code.memoCount + loop.memo;
    if (this.failures[key] === 1) return true;
    this.push(index, key, EXHAUSTED);
    return false;
  }

  /** Runs from the instruction `next`; or, given FAILED for `at`, looks for another match. */
  private run(next: number, at: number): number {
    const { instructions } = this.code;
    const { registers, subject } = this;
    for (;;) {
      while (at === FAILED) {
        if (this.top === 0) return FAILED;
        const entry = (this.top -= ENTRY);
        const index = this.stack[entry];
        if (index < 0) {
          registers[~index] = this.stack[entry + 1];
          continue;
        }
        state.betweenStatements?.();
        const choice = instructions[index];
        at = this.retry(choice, index, this.stack[entry + 1], this.stack[entry + 2]);
        next = choice.op === Op.Split || choice.op === Op.GreedyLoop ? choice.target : index + 1;
      }
      const index = next++;
      const instruction = instructions[index];
      switch (instruction.op) {
        case Op.Char:
          at =
            at < subject.length && subject.charCodeAt(at) === instruction.value ? at + 1 : FAILED;
          break;
        case Op.Set:
          at = this.step(instruction, at);
          break;
        case Op.Greedy:
        case Op.Possessive: {
          const least = this.stepMin(instruction, at);
          at = least === FAILED ? FAILED : this.stepToMax(instruction, least);
          if (at > least && instruction.op === Op.Greedy) this.push(index, at, least);
          break;
        }
        case Op.Lazy:
          at = this.stepMin(instruction, at);
          if (at !== FAILED) this.push(index, at, instruction.min);
          break;
        case Op.Split:
          if (this.mayEnter(instruction, at)) this.push(index, at, CHOICE);
          else next = instruction.target;
          break;
        case Op.Jump:
          next = instruction.target;
          break;
        case Op.Save:
          this.write(instruction.register, at);
          break;
        case Op.Close:
          this.write(instruction.register, registers[instruction.register + 2]);
          this.write(instruction.register + 1, at);
          this.write(LAST_CLOSED, instruction.value);
          break;
        case Op.GreedyLoop:
        case Op.LazyLoop: {
          const count = registers[instruction.register];
          if (count < instruction.min) {
            this.startPass(instruction, at);
          } else if (
            count >= instruction.max ||
            at === registers[instruction.register + 1] ||
            !this.mayEnter(instruction, at)
          ) {
            next = instruction.target;
          } else if (instruction.memo >= 0 && this.hasFailedBefore(instruction, index, at)) {
            at = FAILED;
          } else {
            this.push(index, at, CHOICE);
            if (instruction.op === Op.GreedyLoop) this.startPass(instruction, at);
            else next = instruction.target;
          }
          break;
        }
        case Op.Mark:
          this.write(instruction.register + 1, at);
          this.push(~instruction.register, registers[instruction.register], 0);
          registers[instruction.register] = this.top;
          break;
        case Op.Cut:
          this.cut(registers[instruction.register]);
          break;
        case Op.Behind: {
          let count = 0;
          for (; count < instruction.max && at > 0; count++) at = this.previous(at);
          if (count < instruction.min) at = FAILED;
          else this.push(index, at, count);
          break;
        }
        case Op.Call:
          this.call(instruction.value, at, next);
          next = instruction.target;
          break;
        case Op.Return:
          if (this.frame?.group === instruction.value) next = this.leaveCall(this.frame);
          break;
        case Op.Act:
          at = instruction.action(this, at);
          if (at !== FAILED && instruction.retry !== undefined) this.push(index, at, CHOICE);
          break;
        case Op.Test:
          if (instruction.action(this, at) === FAILED) next = instruction.target;
          break;
        case Op.Succeed:
          if (at >= this.minEnd) return at;
          at = FAILED;
      }
    }
  }

  /** Takes the next option of a choice made at `at`: gives the position to go on from, or FAILED. */
  private retry(instruction: Instruction, index: number, at: number, operand: number): number {
    const { subject } = this;
    const { value } = instruction;
    switch (instruction.op) {
      case Op.Greedy:
        do at = this.previous(at);
        while (value >= 0 && at > operand && subject.charCodeAt(at) !== value);
        if (at > operand) this.push(index, at, operand);
        return at;
      case Op.Lazy:
        do at = ++operand > instruction.max ? FAILED : this.step(instruction, at);
        while (
          value >= 0 &&
          at !== FAILED &&
          at < subject.length &&
          subject.charCodeAt(at) !== value
        );
        if (at !== FAILED) this.push(index, at, operand);
        return at;
      case Op.GreedyLoop:
      case Op.LazyLoop:
        if (operand === EXHAUSTED) {
          this.failures![at] = 1;
          return FAILED;
        }
        if (instruction.op === Op.LazyLoop) this.startPass(instruction, at);
        return at;
      case Op.Behind:
        if (operand === instruction.min) return FAILED;
        this.push(index, this.following(at), operand - 1);
        return this.following(at);
      case Op.Act:
        at = instruction.retry!(this, at);
        if (at !== FAILED) this.push(index, at, CHOICE);
        return at;
      default:
        return at;
    }
  }

  /** Keeps an object until the machine backtracks, with its index in `register`. */
  private record(register: number, object: CallFrame | NamedMark | Machine): void {
    const index = this.registers[RECORD_COUNT];
    this.records[index] = object;
    this.write(RECORD_COUNT, index + 1);
    this.write(register, index);
  }

  private recorded<Kind>(index: number): Kind | undefined {
    return index < 0 ? undefined : (this.records[index] as Kind);
  }

  get frame(): CallFrame | undefined {
    return this.recorded(this.registers[FRAME]);
  }

  private call(group: number, at: number, returnTo: number): void {
    // Lookbehind can bring a recursion back to where an outer call began.
    for (
      let frame = this.frame;
      frame !== undefined && frame.at >= at;
      frame = this.recorded(frame.saved[FRAME])
    ) {
      if (frame.group === group && frame.at === at)
        throw new PatternError("Infinite recursion in regex");
    }
    this.record(FRAME, { group, at, returnTo, saved: this.registers.slice() });
  }

  private leaveCall({ saved, returnTo }: CallFrame): number {
    for (let register = FIRST_LOCAL; register < saved.length; register++)
      this.write(register, saved[register]);
    this.write(FRAME, saved[FRAME]);
    return returnTo;
  }

  passMark(name: string, at: number, isPlace: boolean): void {
    this.failedMark = name;
    this.record(LAST_MARK, { name, at, isPlace, previous: this.registers[LAST_MARK] });
  }

  /** The name of the last verb on the path taken, for `$REGMARK`. */
  get lastMark(): string | undefined {
    return this.recorded<NamedMark>(this.registers[LAST_MARK])?.name;
  }

  findMark(name: string): number | undefined {
    let mark = this.recorded<NamedMark>(this.registers[LAST_MARK]);
    while (mark !== undefined && !(mark.isPlace && mark.name === name))
      mark = this.recorded(mark.previous);
    return mark?.at;
  }

  get effects(): number {
    return this.registers[EFFECTS];
  }

  set effects(token: number) {
    this.write(EFFECTS, token);
  }

  runCode(node: CodeNode, at: number): boolean | Machine {
    return this.host!.run(node, this, at);
  }

  /** Runs the block of a `(??{...})`, and keeps a machine for its pattern in `register`. */
  startNested(node: CodeNode, register: number, at: number): number {
    const nested = this.runCode(node, at) as Machine;
    nested.idleNesting = at === this.registers[MATCH_START] ? this.idleNesting + 1 : 0;
    if (nested.idleNesting > DEEPEST_IDLE_NESTING) {
      throw new PatternError("EVAL without pos change exceeded limit in regex");
    }
    nested.load(this.subject, this.pos, 0);
    nested.registers[EFFECTS] = this.effects;
    nested.pendingStart = at;
    this.record(register, nested);
    return at;
  }

  /** Gives the end of the nested pattern's next match. */
  advanceNested(register: number): number {
    const nested = this.recorded<Machine>(this.registers[register])!;
    const start = nested.pendingStart;
    nested.pendingStart = -1;
    const end = start < 0 ? nested.run(0, FAILED) : nested.attempt(start);
    if (end !== FAILED) this.effects = nested.effects;
    return end;
  }
}
