// One unit's hold on the running program. What `use` and BEGIN have done already is not done again
// when its code is linked: that code only picks up the variables, globs and subs that exist by then.
import type { SourceToCompile } from "../../runtime/core/compiler-hook.ts";
import { compiling } from "../../runtime/core/compiling.ts";
import * as runtime from "../../runtime/index.ts";
import type {
  Code,
  Counted,
  Glob,
  StepOutcome,
  SubBody,
  Value,
  WarningCategory,
} from "../../runtime/index.ts";
import { useVersion } from "../../runtime/program/use-version.ts";
import { sitesWithOnce } from "../../runtime/regex/dynamic.ts";
import { characterByName } from "../../runtime/unicode/charnames.ts";
import type { KnownSub } from "../analyze/facts.ts";
import type { SubInfo } from "../parse/host.ts";
import { LinkingUnit } from "./linking-unit.ts";
import { mainRecord, ParseRecord } from "./parse-record.ts";
import type {
  Action,
  Answer,
  Channel,
  Deletions,
  Key,
  Literal,
  Outcome,
  Piece,
  Place,
  Question,
  SubTarget,
} from "./protocol.ts";

/** A sub, format or phase block whose body is compiled with the unit, or when it is called. */
export interface Definition {
  code: Code;
  /** The body that it has until then. */
  provisional: SubBody;
}

/** How the key of a variable from around a string eval ends. */
const OUTER = "@outer";

/** A fresh slice is slow to look up as a property, and an eval in a loop asks for the same ones. */
const outerNames = new Map<Key, string>();
const MOST_OUTER_NAMES = 10_000;

/** Empty for a variable of the unit's own. */
function outerName(key: Key): string {
  let name = outerNames.get(key);
  if (name === undefined) {
    if (outerNames.size >= MOST_OUTER_NAMES) outerNames.clear();
    outerNames.set(key, (name = key.endsWith(OUTER) ? key.slice(0, -OUTER.length) : ""));
  }
  return name;
}

function offsetOf(key: Key): number {
  return Number(key.slice(key.lastIndexOf("@") + 1));
}

function valueOf(literal: Literal): Value {
  if (typeof literal !== "object") return literal;
  const string = literal.utf8 ? runtime.text(literal.chars) : literal.chars;
  return literal.written === undefined ? string : runtime.vstring(string, literal.written);
}

function isNativePackage(name: string): boolean {
  const globs = [...(runtime.findStash(name)?.globs.values() ?? [])];
  const file = `${name.replaceAll("::", "/")}.pm`;
  return (
    runtime.str(runtime.mainGlob("INC").hash.get(file)).startsWith("/pl2js/") ||
    globs.some(
      ({ code }) => code?.packageName === name && code.traits.native && !code.traits.constant,
    )
  );
}

/** A warning of the parser's, with the handle that was read last, as at run time. */
function withInputPlace(message: string): string {
  const input = runtime.state.describeInput?.();
  return input ? message.replace(/(?<= line \d+)(?=\.\n)/, () => input) : message;
}

export class CompileTime implements Channel {
  readonly unit: runtime.Unit;
  readonly record: ParseRecord;
  readonly definitions = new Map<Key, Definition>();
  /** The globs that code was parsed against, which a later `use` may delete from their package. */
  readonly globs = new Map<string, Glob>();
  private readonly constants = new Map<string, Code>();
  private readonly deletedGlobs = new Map<string, Glob[]>();
  /** The lexical variables that exist at compile time. */
  private readonly variables = new Map<Key, Counted>();
  private readonly outerVariables: SourceToCompile["variables"];
  private readonly pieceFor: (key: Key) => Piece;
  private readonly isEval: boolean;
  private filters: Code[] = [];
  /** Most string evals define nothing and use nothing, and so have nothing to finish. */
  private hasPerformed = false;
  private hasEnded = false;

  constructor(request: SourceToCompile, pieceFor: (key: Key) => Piece) {
    this.unit = new runtime.Unit(request.file);
    this.record = new ParseRecord(request, this.unit);
    if (request.kind === "main") mainRecord.record = this.record;
    this.pieceFor = pieceFor;
    this.isEval = request.kind === "eval" && !request.isBytes;
    this.outerVariables = request.variables;
  }

  /** The cell, array, hash or sub of a variable that exists at compile time. */
  variable(key: Key): Counted {
    const outer = this.outerVariables?.[outerName(key)];
    if (typeof outer === "object") return outer;
    let found = this.variables.get(key);
    if (found === undefined) {
      if (key[0] === "$") found = this.unit.scalar();
      else if (key[0] === "@") found = this.unit.array();
      else if (key[0] === "%") found = this.unit.hash();
      else found = this.unit.code(key.slice(1, key.lastIndexOf("@")));
      this.variables.set(key, found);
    }
    return found;
  }

  /** The glob that a name had after it had been deleted `generation` times. */
  glob(name: string, generation: number = 0): Glob {
    const known = generation === 0 ? this.globs.get(name) : undefined;
    return this.deletedGlobs.get(name)?.[generation] ?? known ?? runtime.globNamed(name);
  }

  /** Runs compile-time code, and keeps the globs that it deletes from a package, or from any. */
  private watchingDeletions<T>(packageName: string | undefined, action: () => T): T & Deletions {
    const outer = runtime.stashWatcher.onDelete;
    const deleted: string[] = [];
    runtime.stashWatcher.onDelete = (glob) => {
      if (packageName !== undefined && glob.packageName !== packageName) return;
      this.deletedGlobs.set(glob.fullName, [...(this.deletedGlobs.get(glob.fullName) ?? []), glob]);
      deleted.push(glob.fullName);
    };
    try {
      return Object.assign({}, action(), { deleted: deleted.length > 0 ? deleted : undefined });
    } finally {
      runtime.stashWatcher.onDelete = outer;
    }
  }

  /** Makes a line of the source the running one, for errors and for `caller`. */
  goTo(place: Place): void {
    const { line } = place;
    runtime.state.position = runtime.reserveLines(this.unit.pragmasFor(place), line, line) + line;
  }

  knownSub(name: string): KnownSub | undefined {
    if (this.deletedGlobs.has(name)) return undefined;
    const code = this.constants.get(name) ?? (this.globs.get(name) ?? runtime.findGlob(name))?.code;
    if (code === undefined || !code.isDefined) return undefined;
    const { lvalue = false, constant = false, native } = code.traits;
    const givesList =
      constant && native && Array.isArray(code.body(undefined as never, runtime.LIST));
    return {
      lvalue,
      scalarConstant: constant && !givesList,
      readOnly: constant && native === true,
    };
  }

  /** The value that a constant had when the parser met it, however late its code is compiled. */
  constant(name: string): Value {
    const code = this.constants.get(name) ?? runtime.subIn(this.glob(name));
    return runtime.constantOf(code);
  }

  /** Links the code of the unit, or of a part of it, and gives that code. */
  compile(key: Key): SubBody {
    const piece = this.pieceFor(key);
    for (const variable of piece.pinned) runtime.ownedForGood(this.variable(variable) as Code);
    for (const name of piece.globs) this.globs.set(name, this.glob(name));
    const scope = runtime.enterNested();
    piece.body ??= new Function("runtime", piece.code)(runtime) as runtime.UnitBody;
    const body = piece.body(new LinkingUnit(this, piece.subjects) as unknown as runtime.Unit);
    runtime.leave(scope);
    return body;
  }

  ask(question: Question): Answer {
    const answer = this.answer(question);
    const { answers, outcomes } = this.record;
    if (question[0] !== "warning") answers.push([outcomes.length, question, answer]);
    return answer;
  }

  private answer(question: Question): Answer {
    const name = question[1];
    switch (question[0]) {
      case "sub":
        return this.describeSub(name);
      case "declared":
        return runtime.findGlob(name)?.code?.isDefined === false;
      case "package":
        return runtime.findStash(name) !== undefined;
      case "class":
        return runtime.findStash(name)?.isClass === true;
      case "native":
        return isNativePackage(name);
      case "handle":
        return runtime.findGlob(name)?.io !== undefined;
      case "arguments":
        return runtime.findGlob(name)?.slots.holdsArguments === true;
      case "constant": {
        const glob = runtime.findGlob(name);
        return glob?.code?.traits.constant ? runtime.str(runtime.constant(glob)) : null;
      }
      case "field":
        return (
          runtime.findGlob(`${name}::FIELDS`)?.slots.hash?.exists(runtime.fromChars(question[2])) ??
          null
        );
      case "character":
        return characterByName(name, this.unit.pragmasFor(question[2]).hintHash) ?? null;
      case "imported":
        return ((runtime.findGlob(name)?.imported ?? 0) & runtime.IMPORTED[question[2]]) !== 0;
      case "global": {
        const slots = runtime.findGlob(name)?.slots;
        const sigil = question[2];
        if (sigil === "@" && slots?.holdsArguments) return true;
        if (sigil === "$") return slots !== undefined;
        return (sigil === "@" ? slots?.array : slots?.hash) !== undefined;
      }
      case "warning":
        return runtime.enablesWarning(
          question[2] ?? undefined,
          name as WarningCategory,
          question[3],
        );
    }
  }

  private describeSub(name: string): SubInfo | null {
    const glob = runtime.findGlob(name);
    const code = glob?.code;
    if (glob === undefined || code === undefined) return null;
    if (!this.globs.has(name)) this.globs.set(name, glob);
    const { lvalue = false, constant = false, method = false } = code.traits;
    const isRenamed = code.fullName !== name && code.name !== "__ANON__";
    if (constant) this.constants.set(name, code);
    const imported = (glob.imported & runtime.IMPORTED["&"]) !== 0;
    return {
      prototype: code.prototype,
      imported,
      lvalue,
      method,
      constant,
      definedAs: isRenamed && code.prototype !== undefined ? code.fullName : undefined,
      builtin: code.packageName === "builtin" && code.name !== "import" ? code.name : undefined,
    };
  }

  perform(action: Action): Outcome {
    if (action.kind === "warn") return this.carryOut(action);
    const { outcomes } = this.record;
    const index = outcomes.push(null) - 1;
    return (outcomes[index] = this.carryOut(action));
  }

  private carryOut(action: Action): Outcome {
    const { unit } = this;
    this.hasPerformed = true;
    if ("place" in action) this.goTo(action.place);
    switch (action.kind) {
      case "package":
        unit.package(action.name, action.version);
        return null;
      case "class":
        runtime.perlClass(unit, action.name).declare(action.options);
        return null;
      case "member":
        return this.changeClass(action);
      case "global": {
        const glob = runtime.globNamed(action.name);
        // Reading a slot makes it.
        if (action.sigil === "@" || action.sigil === "%")
          void glob[action.sigil === "@" ? "array" : "hash"];
        return null;
      }
      case "declare":
        unit.declare(this.targetOf(action.target), action.options);
        return null;
      case "sub":
        if (typeof action.target === "string") this.globs.delete(action.target);
        return this.define(action.body, (body) =>
          unit.sub(this.targetOf(action.target), body, {
            source: [this.record, offsetOf(action.body)],
            ...action.options,
          }),
        );
      case "format":
        return this.define(action.body, (body) => unit.format(action.name, body));
      case "phase":
        return this.define(action.body, (body) => unit.phase(action.phase as "END", body));
      case "begin":
        return this.runStep(action.place, () => unit.begin(this.compile(action.body)));
      case "use":
        return this.runStep(action.place, () => this.use(action));
      case "endScope":
        return this.watchingDeletions(action.place.package, () => unit.endScope(action.watchers));
      case "filter":
        return this.filters.reduce(
          (source, filter) =>
            runtime.str(runtime.callCode(filter, [runtime.fromChars(source)], runtime.SCALAR)),
          action.source,
        );
      case "warn":
        if (runtime.isWarningFatal(action.bits, action.category as WarningCategory))
          runtime.fail(action.message);
        runtime.emitWarning(runtime.fromChars(withInputPlace(action.message)));
        return null;
    }
  }

  private changeClass({ name, change, body }: Action & { kind: "member" }): null {
    const owner = runtime.perlClass(this.unit, name);
    const add = (code?: SubBody): Code | undefined =>
      change.kind === "field" ? owner.field(change.key, change.options, code) : owner.adjust(code!);
    if (body !== undefined) return this.define(body, (code) => add(code)!);
    if (change.kind === "seal") owner.seal();
    else add();
    return null;
  }

  private targetOf(target: SubTarget): string | Code {
    return typeof target === "string" ? target : (this.variable(target.variable) as Code);
  }

  /** Defines something now. Unless the unit's code gives it a body, its first call does. */
  private define(key: Key, install: (body: SubBody) => Code): null {
    let compiled: SubBody | undefined;
    const provisional: SubBody = (args, want) => {
      const { count } = sitesWithOnce;
      compiled ??= this.compile(key);
      const isFinal = this.hasEnded || sitesWithOnce.count > count;
      // Until the unit ends, its own code may yet supply a better body.
      if (isFinal && args?.code?.body === provisional) args.code.body = compiled;
      return runtime.callBody(compiled, args, want);
    };
    this.definitions.set(key, { code: install(provisional), provisional });
    return null;
  }

  /** For a sub that was defined for a similar eval: says where it is in this one. */
  moveDefinition(definition: Definition, key: Key): void {
    this.definitions.set(key, definition);
    definition.code.traits = { ...definition.code.traits, source: [this.record, offsetOf(key)] };
  }

  private use({ module, negated, version, list }: Action & { kind: "use" }): StepOutcome {
    const wanted = version === undefined ? undefined : valueOf(version);
    if (module === undefined)
      return this.unit.begin(() => {
        if (!negated) runtime.requireByOverride(wanted);
        useVersion(wanted, negated);
      });
    const imports = typeof list === "string" ? this.compile(list) : list?.map(valueOf);
    return this.unit[negated ? "no" : "use"](module, imports, wanted);
  }

  private runStep(place: Place, step: () => StepOutcome): Outcome {
    // A filter that a string eval adds is for the file being compiled, as after `BEGIN { eval "use X" }`.
    if (this.isEval) return { ...this.watchingDeletions(place.package, step), filtered: false };
    const outer = compiling.filters;
    this.filters = compiling.filters = [];
    try {
      return { ...this.watchingDeletions(place.package, step), filtered: this.filters.length > 0 };
    } finally {
      compiling.filters = outer;
    }
  }

  finish(): void {
    this.hasEnded = true;
    if (this.hasPerformed) this.watchingDeletions(undefined, () => this.unit.finish());
  }
}
