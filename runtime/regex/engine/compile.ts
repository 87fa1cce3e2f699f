/** Compiles a pattern tree for the backtracking machine. */
import { latin1Table } from "../../unicode/charset.ts";
import { isScriptRun } from "../../unicode/scripts.ts";
import {
  dependsOnHistory,
  groupUnsetBy,
  isAccept,
  singleChar,
  startTable,
  widthOf,
} from "../analysis.ts";
import {
  type CodeNode,
  type Condition,
  type Conditional,
  type Group,
  type Look,
  type Node,
  type Repeat,
  type Tree,
  type Verb,
  someNode,
} from "../tree.ts";
import {
  anchor,
  assertion,
  backreference,
  firstSet,
  grapheme,
  textBoundary,
  verbActions,
  wordBoundary,
} from "./actions.ts";
import {
  type Action,
  FAILED,
  Instruction,
  MATCH_START,
  Op,
  groupRegister,
} from "./instructions.ts";

export interface Bytecode {
  instructions: Instruction[];
  groupCount: number;
  registerCount: number;
  memoCount: number;
  /** Whether the subject may hold surrogate pairs. */
  wide: boolean;
}

/** The whole pattern, or an assertion: what an `(*ACCEPT)` ends. */
interface Scope {
  openGroups: number[];
  exits: Instruction[];
}

class Compiler {
  readonly instructions: Instruction[] = [];
  registerCount: number;
  memoCount = 0;
  private readonly groupStarts = [0];
  private readonly hasCalls: boolean;
  /** Whether skipping a doomed branch could be noticed. */
  private readonly hasEffects: boolean;
  /** Whether a loop that failed at some position is sure to fail there again. */
  private mayRemember: boolean;
  private scope: Scope = { openGroups: [], exits: [] };
  /** The register that marks the start of the innermost alternative, for `(*THEN)`. */
  private branchMark: number | undefined;

  constructor(private readonly tree: Tree) {
    this.registerCount = groupRegister(tree.groupCount + 1);
    this.hasCalls = someNode(tree.root, (node) => node.type === "call");
    this.hasEffects = someNode(tree.root, (node) => node.type === "code" || node.type === "verb");
    this.mayRemember = !someNode(tree.root, dependsOnHistory);
  }

  compileWhole(): void {
    this.scoped(this.tree.root);
    this.emit(Op.Return, { value: 0 });
    this.emit(Op.Succeed);
    this.instructions.forEach((instruction, index) => {
      if (instruction.op === Op.Call) instruction.target = this.groupStarts[instruction.value];
      if (instruction.op === Op.Greedy || instruction.op === Op.Lazy) {
        const next = this.instructions[index + 1];
        instruction.value = next.op === Op.Char ? next.value : -1;
      }
    });
  }

  private emit(op: Op, fields?: Partial<Instruction>): Instruction {
    const instruction = Object.assign(new Instruction(op), fields);
    this.instructions.push(instruction);
    return instruction;
  }

  private act(action: Action): void {
    this.emit(Op.Act, { action });
  }

  /** Points a jump at the next instruction. */
  private land(jump: Instruction): void {
    jump.target = this.instructions.length;
  }

  private newRegisters(): number {
    this.registerCount += 2;
    return this.registerCount - 2;
  }

  private mark(): number {
    return this.emit(Op.Mark, { register: this.newRegisters() }).register;
  }

  private guard(node: Node): Uint8Array | undefined {
    return this.hasEffects ? undefined : startTable(node);
  }

  private scoped(node: Node): void {
    const outer = this.scope;
    this.scope = { openGroups: [], exits: [] };
    this.compile(node);
    for (const exit of this.scope.exits) this.land(exit);
    this.scope = outer;
  }

  private compile(node: Node): void {
    switch (node.type) {
      case "char":
        for (const unit of String.fromCodePoint(node.code).split("")) {
          this.emit(Op.Char, { value: unit.charCodeAt(0) });
        }
        return;
      case "set":
        return void this.emit(Op.Set, { set: node.set, table: latin1Table(node.set) });
      case "sequence":
        return node.items.forEach((item) => this.compile(item));
      case "alternation":
        return this.alternation(node.branches);
      case "group":
        return this.group(node);
      case "repeat":
        return this.repeat(node);
      case "atomic":
        return this.atomic(node.body);
      case "look":
        return this.look(node);
      case "conditional":
        return this.conditional(node);
      case "scriptRun": {
        const { register } = this.emit(Op.Save, { register: this.newRegisters() });
        this.compile(node.body);
        return this.act(
          assertion(({ subject, registers }, at) =>
            isScriptRun(subject.slice(registers[register], at)),
          ),
        );
      }
      case "anchor":
        return this.act(anchor(node.kind));
      case "boundary":
        return this.act(wordBoundary(node.word, node.negated));
      case "break":
        return this.act(textBoundary(node.kind, node.negated));
      case "backreference":
        return this.act(backreference(node.groups, node.fold));
      case "grapheme":
        return this.act(grapheme);
      case "keep":
        return void this.emit(Op.Save, { register: MATCH_START });
      case "call":
        return void this.emit(Op.Call, { value: node.group });
      case "verb":
        return this.verb(node);
      case "code":
        return this.code(node);
    }
  }

  private alternation(branches: readonly Node[]): void {
    const outerMark = this.branchMark;
    const exits: Instruction[] = [];
    branches.forEach((branch, index) => {
      const isLast = index === branches.length - 1;
      const split = isLast ? undefined : this.emit(Op.Split, { table: this.guard(branch) });
      if (this.hasEffects) this.branchMark = this.mark();
      this.compile(branch);
      if (split === undefined) return;
      exits.push(this.emit(Op.Jump));
      this.land(split);
    });
    for (const exit of exits) this.land(exit);
    this.branchMark = outerMark;
  }

  private group(node: Group): void {
    if (this.tree.groups[node.index] === node)
      this.groupStarts[node.index] = this.instructions.length;
    this.emit(Op.Save, { register: groupRegister(node.index) + 2 });
    this.scope.openGroups.push(node.index);
    this.compile(node.body);
    this.close(this.scope.openGroups.pop()!);
  }

  private close(group: number): void {
    this.emit(Op.Close, { value: group, register: groupRegister(group) });
    if (this.hasCalls) this.emit(Op.Return, { value: group });
  }

  private repeat(node: Repeat, simpleOp = node.lazy ? Op.Lazy : Op.Greedy): void {
    const { body, min, max } = node;
    const set = singleChar(body);
    if (set !== undefined)
      return void this.emit(simpleOp, { set, table: latin1Table(set), min, max });
    const register = this.newRegisters();
    const unset = min === 0 ? groupUnsetBy(node) : undefined;
    this.act((machine, at) => {
      if (unset !== undefined) machine.write(groupRegister(unset.index) + 1, -1);
      machine.write(register, 0);
      machine.write(register + 1, -1);
      return at;
    });
    const { mayRemember } = this;
    const memo = mayRemember && max === Infinity ? this.memoCount++ : -1;
    const head = this.instructions.length;
    const loop = this.emit(node.lazy ? Op.LazyLoop : Op.GreedyLoop, {
      register,
      min,
      max,
      memo,
      table: this.guard(body),
    });
    // What follows an inner loop depends on this loop's count, unless that has no bounds.
    this.mayRemember &&= min <= 1 && (max === Infinity || max === 1);
    this.compile(body);
    this.mayRemember = mayRemember;
    this.emit(Op.Jump, { target: head });
    this.land(loop);
  }

  private atomic(body: Node): void {
    if (body.type === "repeat" && !body.lazy && singleChar(body.body))
      return this.repeat(body, Op.Possessive);
    const register = this.mark();
    this.compile(body);
    this.emit(Op.Cut, { register });
  }

  /** Emits an assertion's body. The split that it returns, if asked, is taken when that fails. */
  private lookBody({ behind, body }: Look, mayFail: boolean): Instruction | undefined {
    const register = this.mark();
    const split = mayFail ? this.emit(Op.Split) : undefined;
    const { mayRemember } = this;
    if (behind) {
      const { min, max } = widthOf(body, this.tree.groups);
      this.emit(Op.Behind, { min: someNode(body, isAccept) ? 0 : min, max });
      this.mayRemember = false;
    }
    this.scoped(body);
    this.mayRemember = mayRemember;
    if (behind) this.act(assertion(({ registers }, at) => at === registers[register + 1]));
    this.emit(Op.Cut, { register });
    this.act(({ registers }) => registers[register + 1]);
    return split;
  }

  private look(node: Look): void {
    const split = this.lookBody(node, node.negated);
    if (split === undefined) return;
    this.act(() => FAILED);
    this.land(split);
  }

  private conditional({ condition, yes, no }: Conditional): void {
    const isLook = condition.type === "look";
    const otherwise = isLook
      ? this.lookBody(condition, true)!
      : this.emit(Op.Test, { action: test(condition) });
    const [first, second] = isLook && condition.negated ? [no, yes] : [yes, no];
    this.compile(first);
    const exit = this.emit(Op.Jump);
    this.land(otherwise);
    this.compile(second);
    this.land(exit);
  }

  private verb(node: Verb): void {
    this.emit(Op.Act, verbActions(node, this.branchMark));
    if (node.verb !== "ACCEPT") return;
    for (const group of this.scope.openGroups.toReversed()) this.close(group);
    this.scope.exits.push(this.emit(Op.Jump));
  }

  private code(node: CodeNode): void {
    if (node.role === "statement") return this.act(test(node));
    // The nested machine is recorded before the retry point is pushed, so that it is there to resume.
    const register = this.newRegisters();
    this.act((machine, at) => machine.startNested(node, register, at));
    const advance: Action = (machine) => machine.advanceNested(register);
    this.emit(Op.Act, { action: advance, retry: advance });
  }
}

function test(condition: Exclude<Condition, Look>): Action {
  switch (condition.type) {
    case "define":
      return () => FAILED;
    case "captured":
      return assertion((machine) => firstSet(machine, condition.groups) !== undefined);
    case "recursing":
      return assertion(
        ({ frame }) => frame !== undefined && (condition.group ?? frame.group) === frame.group,
      );
    case "code":
      return assertion((machine, at) => machine.runCode(condition, at) !== false);
  }
}

export function compile(tree: Tree, wide: boolean): Bytecode {
  const compiler = new Compiler(tree);
  compiler.compileWhole();
  const { instructions, registerCount, memoCount } = compiler;
  return { instructions, groupCount: tree.groupCount, registerCount, memoCount, wide };
}
