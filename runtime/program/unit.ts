// A compiled file is a function of a `Unit`. It calls the unit's methods in source order, to do again
// what took effect while the file was parsed, and gives the main code.
import {
  compiling,
  hintHash,
  localPragmas,
  packageVersions,
  subAttributes,
} from "../core/compiling.ts";
import {
  type At,
  callCode,
  callMethodNamed,
  catchDie,
  Code,
  constant,
  currentPackage,
  defineSub,
  Dual,
  enter,
  enterNested,
  fail,
  findGlob,
  findStash,
  Format,
  type Frame,
  fromChars,
  type Glob,
  globNamed,
  IMPORTED,
  leave,
  LIST,
  packageSpelled,
  PerlArray,
  PerlHash,
  type Pragmas,
  pragmasAt,
  region,
  release,
  retain,
  Scalar,
  SCALAR,
  splitName,
  stashNamed,
  state,
  str,
  type SubBody,
  type SubOptions,
  temporary,
  type Value,
  VOID,
  type VString,
  warnIf,
  warnOfPrototypeChange,
} from "../core/index.ts";
import { type HintData, HintReferences } from "./hint-references.ts";
import { addPhaseBlock, newUnitChecks, type PhaseBlockKind, runUnitChecks } from "./main.ts";
import { requireModule } from "./require.ts";

export type UnitBody = (unit: Unit) => SubBody;

export interface RegionDescription extends Omit<Pragmas, "file" | "hintHash"> {
  file?: string;
  hintHash?: HintData;
}

export interface DefinitionOptions extends SubOptions {
  readonly attributes?: readonly string[];
}

/** `$^H`, `%^H` and `${^WARNING_BITS}` as a `use` or BEGIN left them. */
export interface StepOutcome {
  hints: number;
  hintHash: HintData;
  warnings: string | undefined;
  /** It left something in or on `%^H`, whose freeing tells a module that a scope has been compiled. */
  watchesScope?: boolean;
}

/** The import list of a `use`: undefined for `use Module ()`. */
export type ImportList = Value[] | SubBody | undefined;

/** After `undef %Name::`, only naming the package again gives it its name back. */
function globToDefine(fullName: string): Glob {
  const [packageName, name] = splitName(fullName);
  const current = packageName === currentPackage() ? findStash(packageName) : undefined;
  return current?.glob(name) ?? globNamed(fullName);
}

export class Unit {
  /** Set on the stand-in for code that has just been parsed, whose steps have run already. */
  declare readonly isLinking?: boolean;
  readonly hintReferences = new HintReferences();
  private readonly file: string;
  private readonly unitChecks: Code[];
  /** The `%^H` of each step that watches its scope, and whose scope has not ended. */
  private readonly hintHashes: PerlHash[] = [];

  /** `file` is the name for regions that give none. */
  constructor(file: string = "-") {
    this.file = file;
    this.unitChecks = newUnitChecks();
  }

  /** Gives the `at(line)` of some lines that share their pragmas. */
  region(firstLine: number, lastLine: number, description: RegionDescription): At {
    return region(firstLine, lastLine, this.pragmasFor(description));
  }

  pragmasFor(description: RegionDescription): Pragmas {
    const { file = this.file, hints, warnings } = description;
    let { operands } = description;
    // Regions are kept for good, and an eval's function would keep all the eval's code with it.
    if (typeof operands === "function" && this.file.startsWith("(eval ")) operands = operands();
    // An object with a getter takes several times the memory.
    if (description.hintHash === undefined || Object.keys(description.hintHash).length === 0) {
      const hintHash = description.hintHash as Pragmas["hintHash"];
      return { file, package: description.package, hints, warnings, operands, hintHash };
    }
    const { hintReferences } = this;
    let resolved: Pragmas["hintHash"];
    return {
      file,
      package: description.package,
      hints,
      warnings,
      operands,
      // The step that makes a reference in it runs after the regions have been declared.
      get hintHash(): Pragmas["hintHash"] {
        return (resolved ??= description.hintHash && hintReferences.resolve(description.hintHash));
      },
    };
  }

  /** Says that the unit could notice when something is freed. */
  countReferences(): void {
    state.needsCounts = true;
  }

  glob(name: string): Glob {
    return globNamed(name);
  }

  /** The value of a constant, as it is while the unit is compiled. */
  constant(name: string): Value {
    return constant(globNamed(name));
  }

  // The variables that named subs and BEGIN blocks share with the code around them.

  scalar(): Scalar {
    return new Scalar().own();
  }

  array(): PerlArray {
    return new PerlArray([]);
  }

  hash(): PerlHash {
    return new PerlHash();
  }

  code(name: string): Code {
    return new Code(undefined, "", name);
  }

  package(name: string, version?: string): void {
    const stash = packageSpelled(name);
    if (version !== undefined)
      stash.glob("VERSION").scalar.set(packageVersions.parse?.(version) ?? version);
  }

  /** `sub name;` */
  declare(target: string | Code, options: DefinitionOptions = {}): void {
    const code = typeof target === "string" ? globNamed(target).declareCode() : target;
    if (!code.isDefined) {
      code.prototype = options.prototype;
      code.traits = options;
    } else {
      warnOfPrototypeChange(code, options.prototype, code.glob?.fullName ?? code.name);
      if (options.method) code.traits = { ...code.traits, method: true };
      if (options.lvalue && code.traits.native) code.traits = { ...code.traits, lvalue: true };
      if (options.lvalue && !code.traits.lvalue)
        warnIf("misc", "lvalue attribute ignored after the subroutine has been defined");
    }
    this.applyAttributes(code, options);
  }

  sub(target: string | Code, body: SubBody, options: DefinitionOptions = {}): Code {
    if (typeof target !== "string" && target.isDefined)
      warnIf("redefine", `Subroutine ${target.name} redefined`);
    const code =
      typeof target === "string"
        ? defineSub(globToDefine(target), body, { position: state.position, ...options })
        : Object.assign(target, { body, prototype: options.prototype, traits: options });
    this.applyAttributes(code, options);
    return code;
  }

  private applyAttributes(code: Code, { attributes }: DefinitionOptions): void {
    if (attributes !== undefined)
      this.begin(() =>
        subAttributes.apply!(fromChars(code.packageName || currentPackage()), code, attributes),
      );
  }

  format(name: string, body: SubBody): Code {
    const glob = globNamed(name);
    const code = new Code(body, glob.packageName, glob.name, glob);
    code.traits = { format: true };
    if (glob.slots.format !== undefined) warnIf("redefine", `Format ${glob.name} redefined`);
    glob.setFormat(temporary(new Format(code)));
    return code;
  }

  phase(kind: PhaseBlockKind | "UNITCHECK", body: SubBody): Code {
    const code = new Code(body, currentPackage(), kind);
    if (kind !== "UNITCHECK") addPhaseBlock(kind, temporary(code));
    else this.unitChecks.unshift(code);
    return code;
  }

  use(module: string, list: ImportList, version?: Value): StepOutcome {
    return this.begin((args) => load(module, "import", list, version, args));
  }

  no(module: string, list: ImportList, version?: Value): StepOutcome {
    return this.begin((args) => load(module, "unimport", list, version, args));
  }

  /** Runs a BEGIN block with the pragmas of the current position as its `$^H` and `%^H`. */
  begin(body: SubBody): StepOutcome {
    const scope = enter();
    localPragmas(pragmasAt());
    // The name stays in the package, which `base` and others then see as not empty.
    stashNamed(currentPackage()).glob("BEGIN");
    const death = catchDie(
      () => void callCode(new Code(body, currentPackage(), "BEGIN"), [], VOID),
    );
    const { hints, warnings } = compiling;
    const known = this.hintReferences.count;
    const outcome: StepOutcome = {
      hints,
      warnings,
      hintHash: this.hintReferences.describe(hintHash()),
    };
    if (this.hintReferences.count > known || hintHash().identity?.onFree !== undefined) {
      outcome.watchesScope = true;
      retain(hintHash());
      this.hintHashes.push(hintHash());
    }
    leave(scope);
    if (death !== undefined) fail(`${str(death.value)}BEGIN failed--compilation aborted`);
    return outcome;
  }

  /** Ends the compile time of a block, of whose steps `count` watch for that. */
  endScope(count: number): void {
    this.hintHashes.splice(this.hintHashes.length - count).forEach(release);
  }

  /** Ends the unit's compile time. */
  finish(): void {
    this.endScope(this.hintHashes.length);
    runUnitChecks(this.unitChecks);
  }
}

/** An overridden `require` is given a v-string that is also the version as a number. */
export function versionOperand({ string, literal }: VString): Dual {
  const parts = literal.replace(/[v_]/g, "").split(".");
  return new Dual(
    parts.reduce((sum, part, index) => sum + Number(part) / 1000 ** index, 0),
    string,
  );
}

/** `use` goes through an overridden `require`. False if there is none. */
export function requireByOverride(operand: Value): boolean {
  const own = findGlob(`${currentPackage()}::require`);
  const code =
    own && own.imported & IMPORTED["&"] ? own.code : findGlob("CORE::GLOBAL::require")?.code;
  if (!code?.isDefined) return false;
  callCode(code, [operand], SCALAR);
  return true;
}

function load(
  module: string,
  method: string,
  list: ImportList,
  version: Value,
  frame: Frame,
): void {
  const name = fromChars(module);
  const file = `${module.replace(/::|'/g, "/")}.pm`;
  if (!requireByOverride(file)) requireModule(file);
  if (version !== undefined) callMethodNamed("VERSION", [name, version], VOID);
  if (list === undefined) return;
  const values = typeof list === "function" ? (list(frame, LIST) as Value[]) : list;
  callMethodNamed(method, [name, ...values], VOID);
}

/** Replays a compiled file's compile time, and gives its main code. */
export function instantiate(body: UnitBody, unit: Unit = new Unit()): SubBody {
  const scope = enterNested();
  const main = body(unit);
  unit.finish();
  leave(scope);
  return main;
}

/** A literal under `overload::constant`. */
export function overloadedConstant(
  kind: string,
  text: string,
  literal: Value,
  usage?: string,
): Value {
  const handler = pragmasAt().hintHash?.[kind];
  if (pragmasAt().hintHash === undefined) fail(`Constant(${usage ?? text}) unknown`);
  if (!(handler instanceof Code)) fail(`Constant(${usage ?? text}): $^H{${kind}} is not defined`);
  const value = callCode(handler, [fromChars(text), literal, usage], SCALAR);
  retain(value);
  return value;
}
