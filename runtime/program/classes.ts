// `class`: what its declarations do at compile time, its objects, and their constructor.
import {
  adoptInCell,
  blessInto,
  callCode,
  callMethodNamed,
  Code,
  type Counted,
  defineNative,
  fail,
  findStash,
  type Frame,
  fromChars,
  keyOf,
  LIST,
  PerlArray,
  PerlHash,
  Referent,
  type ReferentKind,
  release,
  retain,
  type Returned,
  SCALAR,
  type Scalar,
  type Stash,
  stashNamed,
  state,
  type SubBody,
  temporary,
  truthy,
  type Value,
  VOID,
  type Want,
  warnText,
} from "../core/index.ts";
import { fixArray } from "../builtins/restricted.ts";
import { arrayResult, hashResult } from "../language/index.ts";
import { requireModule } from "./require.ts";
import type { DefinitionOptions, Unit } from "./unit.ts";

export interface ClassOptions {
  readonly version?: string;
  readonly isa?: string;
  readonly isaVersion?: string;
}

export interface FieldOptions {
  /** The name of the constructor's argument that it takes. */
  readonly param?: string;
  /** The name of the method that gives it. */
  readonly reader?: string;
  /** A literal to start with, where null is `undef`. Any other initializer comes as a function. */
  readonly default?: string | number | null;
  /** `//=` and `||=`: the argument that counts as missing. */
  readonly replaces?: "undef" | "false";
}

interface FieldDefinition extends FieldOptions {
  /** Its sigil and name. */
  readonly key: string;
  readonly initializer: Code | undefined;
}

/** By key. All the objects of a class get them in one order, and so have one shape. */
type Fields = Record<string, Counted>;

class ClassDefinition {
  readonly fields: FieldDefinition[] = [];
  readonly adjustments: Code[] = [];
  /** From the root class down to this one. */
  lineage: ClassDefinition[] = [this];
  /** Its index in the lineage of every class that has it. */
  depth = 0;
  isSealed = false;

  constructor(readonly stash: Stash) {}
}

class Instance extends Referent {
  readonly lineage: ClassDefinition[];
  /** Those of each class of the lineage. */
  readonly fields: Fields[];

  constructor({ lineage }: ClassDefinition) {
    super();
    this.owners = 1;
    this.stash = undefined;
    this.identity = undefined;
    this.lineage = lineage;
    this.fields = [];
  }

  kind(): ReferentKind {
    return "OBJECT";
  }

  /** The last field goes first. */
  releaseContents(): void {
    for (let depth = this.fields.length - 1; depth >= 0; depth--) {
      const [fields, definitions] = [this.fields[depth], this.lineage[depth].fields];
      for (let at = definitions.length - 1; at >= 0; at--) release(fields[definitions[at].key]);
    }
  }
}

const definitions = /* @__PURE__ */ new WeakMap<Stash, ClassDefinition>();

function definitionOf(stash: Stash): ClassDefinition {
  if (!definitions.has(stash)) definitions.set(stash, new ClassDefinition(stash));
  return definitions.get(stash)!;
}

function namedArguments(args: Frame, className: string): Map<string, Value> {
  if (args.length % 2 === 0)
    warnText(`Odd number of arguments passed to "${className}" constructor`);
  const named = new Map<string, Value>();
  for (let at = 1; at < args.length; at += 2) named.set(keyOf(args.get(at)), args.get(at + 1));
  return named;
}

function scalarFor(field: FieldDefinition, object: Instance, named: Map<string, Value>): Value {
  const { param, replaces, initializer } = field;
  if (param !== undefined) {
    const key = keyOf(fromChars(param));
    const value = named.get(key);
    const isReplaced = replaces === "false" ? !truthy(value) : replaces && value === undefined;
    if (named.delete(key) && !isReplaced) return value;
    if (initializer === undefined && field.default === undefined)
      fail(`Required parameter '${param}' is missing for "${object.stash!.name}" constructor`);
  }
  return initializer ? callCode(initializer, [object], SCALAR) : (field.default ?? undefined);
}

function newField(field: FieldDefinition, object: Instance, named: Map<string, Value>): Counted {
  const { key, initializer } = field;
  if (key[0] === "$") {
    const value = scalarFor(field, object, named);
    retain(value);
    return adoptInCell(value);
  }
  const container = key[0] === "@" ? new PerlArray([]) : new PerlHash();
  if (initializer !== undefined) container.assign(callCode(initializer, [object], LIST));
  return container;
}

/** Every field gets its value, a parent's first, before any ADJUST block runs. */
function construct(definition: ClassDefinition, args: Frame): Instance {
  const { stash, lineage } = definition;
  if (!definition.isSealed) fail(`Cannot create an object of incomplete class "${stash.name}"`);
  const named = namedArguments(args, stash.name);
  const object = blessInto(temporary(new Instance(definition)), stash);
  for (const ancestor of lineage) {
    const fields: Fields = {};
    object.fields.push(fields);
    for (const field of ancestor.fields) fields[field.key] = newField(field, object, named);
  }
  for (const ancestor of lineage)
    for (const adjustment of ancestor.adjustments) callCode(adjustment, [object], VOID);
  if (named.size > 0) {
    const names = [...named.keys()].sort().join(", ");
    fail(`Unrecognised parameters for "${stash.name}" constructor: ${names}`);
  }
  return object;
}

function refuseInvocant(invocant: Value, className: string): never {
  const { code, position } = state.frame!;
  state.position = position;
  if (invocant instanceof Instance)
    fail(`Cannot invoke a method of "${className}" on an instance of "${invocant.stash!.name}"`);
  return fail(`Cannot invoke method "${code!.name}" on a non-instance`);
}

function parentNamed({ isa: name, isaVersion }: ClassOptions): ClassDefinition {
  if (!findStash(name!)?.isClass) requireModule(`${name!.replaceAll("::", "/")}.pm`);
  const stash = findStash(name!);
  if (!stash?.isClass) fail(`:isa attribute requires a class but "${name}" is not one`);
  if (isaVersion !== undefined) callMethodNamed("VERSION", [stash.nameValue, isaVersion], VOID);
  return definitionOf(stash);
}

/** A class, as one unit's code speaks of it. */
export class PerlClass {
  private readonly definition: ClassDefinition;

  constructor(
    private readonly unit: Unit,
    private readonly name: string,
  ) {
    this.definition = definitionOf(stashNamed(name));
  }

  declare(options: ClassOptions = {}): void {
    const { unit, name, definition } = this;
    if (unit.isLinking) return;
    const { stash } = definition;
    unit.package(name, options.version);
    if (stash.isClass) fail(`Cannot reopen existing class "${name}"`);
    if (stash.glob("ISA").array.length > 0)
      fail(`Cannot create class ${name} as it already has a non-empty @ISA`);
    const parents = new PerlArray([]);
    if (options.isa !== undefined) {
      const parent = parentNamed(options);
      definition.lineage = [...parent.lineage, definition];
      definition.depth = parent.depth + 1;
      parents.push(parent.stash.nameValue);
    }
    fixArray(parents, true);
    stash.glob("ISA").setArray(parents);
    stash.isClass = true;
    // A field's initializer may give a reference, and the object may have a destructor.
    unit.countReferences();
    defineNative(`${name}::new`, (args) => construct(definition, args), { copiesArguments: true });
  }

  /** `key` is the field's sigil and name. Gives the sub that it has made of `initialize`. */
  field(key: string, options: FieldOptions = {}, initialize?: SubBody): Code | undefined {
    const initializer = initialize && this.hiddenMethod("__FIELDINIT__", initialize);
    if (this.unit.isLinking) return initializer;
    const { param, reader } = options;
    const { fields, lineage, isSealed } = this.definition;
    if (isSealed) fail(`Cannot add a field to the completed class "${this.name}"`);
    const isTaken = lineage.some((each) => each.fields.some((other) => other.param === param));
    if (param !== undefined && isTaken)
      fail(`Cannot assign :param(${param}) to field ${key} because that name is already in use`);
    fields.push({ ...options, key, initializer });
    if (reader !== undefined)
      defineNative(`${this.name}::${reader}`, (args, want) => this.read(key, args, want), {
        copiesArguments: true,
      });
    return initializer;
  }

  adjust(body: SubBody): Code {
    const code = this.hiddenMethod("ADJUST", body);
    if (!this.unit.isLinking) this.definition.adjustments.push(code);
    return code;
  }

  method(name: string, body: SubBody, options: DefinitionOptions = {}): void {
    this.unit.sub(`${this.name}::${name}`, body, { ...options, hasInvocant: true });
  }

  /** Ends the declaration, after which objects can be made. */
  seal(): void {
    this.definition.isSealed = true;
  }

  /** This class's part of an object. It dies unless that is an object of this class or of an heir. */
  fieldsOf(invocant: Value): Fields {
    const { definition } = this;
    const { depth } = definition;
    return invocant instanceof Instance && invocant.lineage[depth] === definition
      ? invocant.fields[depth]
      : refuseInvocant(invocant, this.name);
  }

  /** The sub that runs a field's initializer or an ADJUST block, which no name leads to. */
  private hiddenMethod(name: string, body: SubBody): Code {
    return this.unit.sub(new Code(undefined, this.name, name), body);
  }

  private read(key: string, args: Frame, want: Want): Returned {
    const field = this.fieldsOf(args.get(0))[key];
    if (args.length > 1) {
      const name = args.code!.fullName;
      fail(`Too many arguments for subroutine '${name}' (got ${args.length - 1}; expected 0)`);
    }
    if (key[0] === "$") return (field as Scalar).get();
    return key[0] === "@"
      ? arrayResult(field as PerlArray, want)
      : hashResult(field as PerlHash, want);
  }
}

export function perlClass(unit: Unit, name: string): PerlClass {
  return new PerlClass(unit, name);
}
