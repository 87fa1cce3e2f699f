// The files that a check has read: the user's own, and those of the libraries that they load.
import { realpathSync } from "node:fs";
import { resolve } from "node:path";
import type { Problem } from "../diagnostics/problem.ts";
import { SourceText } from "../diagnostics/source-text.ts";
import { shortPath } from "../link/output.ts";
import type * as P from "../parse/ast.ts";
import type { Cause } from "./causes.ts";
import { type Step, StepFinder, type Surroundings } from "./steps.ts";

/** One step of the way from a script to what stops it. */
export interface Link {
  file: string;
  line: number;
  /** Such as "loads A::B". */
  text: string;
}

/** How a place of the user's leads on to a cause. */
export interface Way {
  /** What the code there does, such as "loads A::B". */
  text: string;
  /** The rest of the way, through libraries. */
  chain: Link[];
}

/** Something that died while a file was being compiled, at the last place on the way that is the user's. */
export interface EarlyDeath extends P.Range {
  cause: Cause;
  way: Way;
  /** The file that was being checked, if an earlier one may have caused this. */
  entry?: string;
}

/** The main code of a file, or one sub. */
export interface Body {
  file: PerlFile;
  steps: Step[];
}

/** One name for a file, however it was reached. */
export function identityOf(file: string): string {
  try {
    return realpathSync(file);
  } catch {
    // It comes from the library's archive, or from a hook in @INC.
    return resolve(file);
  }
}

export class PerlFile {
  /** Its name in the report. */
  readonly label: string;
  deaths: EarlyDeath[] = [];
  /** What the parser has to say of it. */
  readonly problems: Problem[] = [];
  /** What perl would print, if it does not compile. */
  failure: string | undefined;
  isScript = false;
  /** Set for a test that skips itself while compiling, and so does none of what comes after. */
  skipsAt = Infinity;
  private tree: P.Program | undefined;
  private found: { finder: StepFinder; main: Body } | undefined;
  private readonly bodies = new Map<string, Body>();
  private text: SourceText | undefined;

  constructor(
    name: string,
    public source: string,
    readonly isOwn: boolean,
    private readonly surroundings: Surroundings,
  ) {
    this.label = shortPath(name);
  }

  get isTest(): boolean {
    return this.label.endsWith(".t");
  }

  get hasTree(): boolean {
    return this.tree !== undefined;
  }

  setTree(tree: P.Program): void {
    if (this.hasTree) return;
    this.tree = tree;
    this.source = tree.source;
    this.text = undefined;
  }

  /** Most files of a library are never asked about, so the tree is read only now. */
  private read(): { finder: StepFinder; main: Body } {
    if (this.found === undefined) {
      const finder = new StepFinder(this.source, this.surroundings, this.isOwn);
      const steps = this.tree === undefined ? [] : finder.stepsOf(this.tree.body);
      this.found = { finder, main: { file: this, steps } };
    }
    return this.found;
  }

  get main(): Body {
    return this.read().main;
  }

  get declarations(): Pick<StepFinder, "packages" | "parents" | "changesSearchPath"> {
    return this.read().finder;
  }

  sub(name: string): Body | undefined {
    const { finder } = this.read();
    const definition = finder.subs.get(name);
    if (definition !== undefined && !this.bodies.has(name))
      this.bodies.set(name, { file: this, steps: finder.stepsOf(definition.body) });
    return this.bodies.get(name);
  }

  /** By full name. */
  allSubs(): ReadonlyMap<string, Body> {
    for (const name of this.read().finder.subs.keys()) this.sub(name);
    return this.bodies;
  }

  lineAt(offset: number): number {
    return (this.text ??= new SourceText(this.source)).placeOf(offset).line;
  }

  /** Where `word` is on a line, or else where its code is. */
  rangeOnLine(line: number, word: string | undefined): P.Range {
    const start = (this.text ??= new SourceText(this.source)).offsetOf(line);
    const code = /[^\n]*/.exec(this.source.slice(start))![0];
    const column = word === undefined ? -1 : code.indexOf(word);
    if (column >= 0) return { start: start + column, end: start + column + word!.length };
    return { start: start + Math.max(code.search(/\S/), 0), end: start + code.trimEnd().length };
  }
}
