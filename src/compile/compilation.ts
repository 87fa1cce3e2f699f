// One unit while it is being compiled. What `use` and BEGIN have done already is not done again when
// its code runs: that code only picks up the variables, globs and subs that exist by then.
import * as runtime from "../../runtime/index.ts";
import type { Code, Counted, Glob, SubBody, UnitBody } from "../../runtime/index.ts";
import type { SourceToCompile } from "../../runtime/program/compiler-hook.ts";
import type { KnownSub } from "../analyze/facts.ts";
import { emitScript } from "../emit/script.ts";
import { lower, type Lowered, type Root, type Subject } from "../lower/index.ts";
import type * as P from "../parse/ast.ts";
import { featuresOf, HINT } from "../parse/hints.ts";
import { LinkingUnit } from "./linking-unit.ts";

/** A sub, format or phase block whose body is compiled with the unit, or earlier if it is called. */
export interface Definition {
  code: Code;
  /** The body that it has until then. */
  provisional: SubBody;
}

export class Compilation {
  readonly unit: runtime.Unit;
  /** The lexical variables that exist at compile time. */
  readonly variables = new Map<P.Variable, Counted>();
  readonly definitions = new Map<Subject, Definition>();
  /** The globs that calls were parsed against, which a later `use` may delete from their package. */
  readonly globs = new Map<string, Glob>();
  private readonly request: SourceToCompile;

  constructor(request: SourceToCompile) {
    this.request = request;
    this.unit = new runtime.Unit(request.file);
  }

  /** A string eval starts with the pragmas around it. */
  startingHints(): P.Hints | undefined {
    const { pragmas, isBytes } = this.request;
    if (pragmas === undefined) return undefined;
    const hintHash = this.unit.hintReferences.describeEntries(
      Object.entries(pragmas.hintHash ?? {}),
    );
    const hints = { hints: pragmas.hints ?? HINT.blockScope, hintHash, warnings: pragmas.warnings };
    // `evalbytes`, and `eval` under `unicode_eval`, ignore a `use utf8` outside them.
    return isBytes || featuresOf(hints).has("unicode_eval")
      ? { ...hints, hints: hints.hints & ~HINT.utf8 }
      : hints;
  }

  outerVariables(): P.Variable[] {
    return Object.entries(this.request.variables ?? {}).map(([key, found]) => {
      const variable: P.Variable = {
        sigil: key[0] as P.Sigil,
        name: key.slice(1),
        kind: "my",
        start: 0,
        end: 0,
      };
      if (typeof found === "string") return { ...variable, kind: "our", package: found };
      if (found instanceof runtime.Code) variable.prototype = found.prototype;
      this.variables.set(variable, found);
      return variable;
    });
  }

  /** The cell, array, hash or sub of a variable that exists at compile time. */
  variable(variable: P.Variable): Counted {
    let found = this.variables.get(variable);
    if (found === undefined) {
      const { unit } = this;
      const makers = {
        $: () => unit.scalar(),
        "@": () => unit.array(),
        "%": () => unit.hash(),
        "&": () => unit.code(variable.name),
      };
      this.variables.set(variable, (found = makers[variable.sigil]()));
    }
    return found;
  }

  /** Makes a line of the source the running one, for errors and for `caller`. */
  goTo(pragmas: P.Pragmas, line: number): void {
    runtime.state.position = runtime.reserveLines(this.unit.pragmasFor(pragmas), line, line) + line;
  }

  private knownSub(name: string): KnownSub | undefined {
    const code = (this.globs.get(name) ?? runtime.findGlob(name))?.code;
    if (code === undefined || !code.isDefined) return undefined;
    const { copiesArguments = false, lvalue = false, constant = false, native } = code.traits;
    const givesList =
      constant && native && Array.isArray(code.body(undefined as never, runtime.LIST));
    return { copiesArguments, lvalue, scalarConstant: constant && !givesList };
  }

  lower(root: Root, recordsContexts: boolean = false): Lowered {
    const { file, kind } = this.request;
    const known = new Map<string, KnownSub | undefined>();
    const lookUpSub = (name: string): KnownSub | undefined => {
      if (!known.has(name)) known.set(name, this.knownSub(name));
      return known.get(name);
    };
    return lower(root, {
      file: kind === "eval" ? file : undefined,
      lookUpSub,
      isScript: kind === "main" && root.type === "Program",
      recordsContexts,
    });
  }

  /** Turns lowered code into a function, and gives its main code. */
  link(lowered: Lowered): SubBody {
    const body: UnitBody = new Function("runtime", emitScript(lowered))(runtime);
    for (const [variable, { isPinned, owner }] of lowered.facts.variables) {
      // A named sub outlives the scope of the eval's caller, and keeps what it uses of it.
      if (isPinned && owner === undefined && variable.end === 0)
        runtime.ownedForGood(this.variable(variable) as Code);
    }
    const scope = runtime.enterNested();
    const main = body(new LinkingUnit(this, lowered.subjects) as unknown as runtime.Unit);
    runtime.leave(scope);
    return main;
  }

  /** The code of one step, compiled ahead of the rest of its unit. */
  compileNow(node: Exclude<Root, P.Program>): SubBody {
    return this.link(this.lower(node));
  }

  /** Defines something now, and leaves compiling its body until the unit ends or it is called. */
  define(node: P.SubDefinition | P.PhaseBlock | P.Format, install: (body: SubBody) => Code): void {
    let early: SubBody | undefined;
    const provisional: SubBody = (args, want) => (early ??= this.compileNow(node))(args, want);
    this.definitions.set(node, { code: install(provisional), provisional });
  }
}
