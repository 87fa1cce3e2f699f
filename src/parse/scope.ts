import type { Variable } from "./ast.ts";

interface Level {
  /** What each declaration made here hides, to be put back at the end. */
  hidden: Map<string, Variable | undefined> | undefined;
  /** Declared in the statement under way: in `my $x = $x`, the second is still the outer one. */
  pending: Map<string, Variable> | undefined;
}

export type Clash = { earlier: Variable; where: "statement" | "scope" | "outer scope" };

/** A sub being read. A file and a phase block run `once`; a `closure` is made anew each time. */
export interface SubFrame {
  kind: "once" | "named" | "closure";
  name?: string;
  outer?: SubFrame;
  depth: number;
  warnedOf: Set<Variable>;
}

/** The lexical declarations in sight, by sigil and name. */
export class Scope {
  private readonly names = new Map<string, Variable>();
  private readonly outerLevels: Level[] = [];
  private level: Level = { hidden: undefined, pending: undefined };

  private readonly owners = new Map<Variable, SubFrame>();
  sub: SubFrame = { kind: "once", depth: 0, warnedOf: new Set() };
  /** Collects the declarations that are looked up, of those before an offset. */
  watch: { before: number; found: Set<Variable> } | undefined = undefined;

  constructor(outer: readonly Variable[]) {
    for (const variable of outer) this.names.set(variable.sigil + variable.name, variable);
  }

  enter(): void {
    this.outerLevels.push(this.level);
    this.level = { hidden: undefined, pending: undefined };
  }

  leave(): void {
    this.level.hidden?.forEach((variable, key) => {
      if (variable) this.names.set(key, variable);
      else this.names.delete(key);
    });
    this.level = this.outerLevels.pop()!;
  }

  enterSub(kind: SubFrame["kind"], name?: string): void {
    this.sub = { kind, name, outer: this.sub, depth: this.sub.depth + 1, warnedOf: new Set() };
  }

  leaveSub(): void {
    this.sub = this.sub.outer!;
  }

  /** Undefined for a variable from outside a string `eval`. */
  ownerOf(variable: Variable): SubFrame | undefined {
    return this.owners.get(variable);
  }

  declare(variable: Variable): void {
    this.owners.set(variable, this.sub);
    // Unlike the others, an `our` can be used in its own statement: `our $x = 1 unless $x`.
    const { kind, sigil, name } = variable;
    if (kind === "our" && sigil !== "&" && !this.lookUp(sigil, name)) this.bind(variable);
    (this.level.pending ??= new Map()).set(sigil + name, variable);
  }

  /** Brings the pending declarations into sight. */
  introduce(): void {
    const { pending } = this.level;
    if (pending === undefined) return;
    for (const variable of pending.values()) this.bind(variable);
    this.level.pending = undefined;
  }

  lookUp(sigil: string, name: string): Variable | undefined {
    const variable = this.names.get(sigil + name);
    if (variable !== undefined) this.noteUse(variable);
    return variable;
  }

  private noteUse(variable: Variable): void {
    const { watch } = this;
    if (watch !== undefined && variable.start < watch.before) watch.found.add(variable);
  }

  /** The declaration that a new one of this name would hide. */
  clash(sigil: string, name: string): Clash | undefined {
    const pending = this.level.pending?.get(sigil + name);
    if (pending) return { earlier: pending, where: "statement" };
    const earlier = this.lookUp(sigil, name);
    if (!earlier || this.ownerOf(earlier) !== this.sub) return undefined;
    return { earlier, where: this.level.hidden?.has(sigil + name) ? "scope" : "outer scope" };
  }

  visible(): Variable[] {
    const variables = Array.from(this.names.values());
    for (const variable of variables) this.noteUse(variable);
    return variables.filter(({ field }) => field === undefined || field.isBound);
  }

  fields(): Variable[] {
    const fields = Array.from(this.names.values()).filter(({ field }) => field !== undefined);
    for (const field of fields) this.noteUse(field);
    return fields;
  }

  private bind(variable: Variable): void {
    const key = variable.sigil + variable.name;
    const hidden = (this.level.hidden ??= new Map());
    if (!hidden.has(key)) hidden.set(key, this.names.get(key));
    this.names.set(key, variable);
  }
}
