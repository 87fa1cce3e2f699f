// The declarations of a Perl module. Perl takes any arguments, and a class can gain methods as it runs.
// So every parameter is optional, and every object has an index signature.
import type { Attribute, Catalog, Sub } from "./catalog.ts";
import { constraintType } from "./constraints.ts";
import { type Parameter, parametersOf } from "./parameters.ts";
import { ANY, type Context, INVOCANT, propertyName, resultOf } from "./results.ts";

const PRELUDE = `/** A plain call is in scalar context. */
interface PerlSub {
  (...args: any[]): any;
  /** Calls the sub in list context. */
  list(...args: any[]): any[];
}
`;

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export
  extends false finally for function if implements import in instanceof interface let new null package
  private protected public return static super switch this throw true try typeof var void while with
  yield`.split(/\s+/),
);

/** Names that an interface cannot have, or would hide. */
const TAKEN = /^(?:PerlSub|Record|Array|Promise|Symbol|Object|Function|[a-z].*)$/;

/** Perl or its object system calls these. */
const HOOKS = /^(?:[A-Z_]+|import|unimport|_build_.*|dispose)$/;

const ANY_ARGUMENTS = "...args: unknown[]";

interface Member {
  doc: string | undefined;
  /** The parameters and the result of each overload. */
  calls: [parameters: string, result: string][];
}

function docComment(text: string | undefined, indent = ""): string {
  if (text === undefined) return "";
  const lines = text.replaceAll("*/", "*\\/").split("\n");
  if (lines.length === 1) return `${indent}/** ${lines[0]} */\n`;
  return `${indent}/**\n${lines.map((line) => `${indent} * ${line}`.trimEnd()).join("\n")}\n${indent} */\n`;
}

function typeOf({ doc, calls }: Member, indent: string): string {
  const inner = `${indent}  `;
  const signatures = calls.map(
    ([parameters, result]) => `${docComment(doc, inner)}${inner}(${parameters}): ${result};\n`,
  );
  return `{\n${signatures.join("")}${inner}list(${calls.at(-1)![0]}): any[];\n${indent}}`;
}

function properties(members: Map<string, Member | undefined>): string {
  return [...members]
    .map(([name, member]) => {
      const type = member ? typeOf(member, "  ") : "PerlSub";
      return `${docComment(member?.doc, "  ")}  ${propertyName(name)}: ${type};\n`;
    })
    .join("");
}

function parameterList(parameters: Parameter[], isNumber: (each: Parameter) => boolean): string {
  const used = new Set<string>();
  const unique = (wanted: string): string => {
    let name = RESERVED.has(wanted) ? `${wanted}_` : wanted;
    while (used.has(name)) name += "_";
    used.add(name);
    return name;
  };
  const nameOf = ({ variable }: Parameter): string =>
    unique(variable && /^\w+$/.test(variable.name) ? variable.name : "_");
  const end = parameters.findIndex(({ isRest }) => isRest);
  const named = (end < 0 ? parameters : parameters.slice(0, end)).map(
    (each) => `${nameOf(each)}?: ${isNumber(each) ? "number | string" : "unknown"}`,
  );
  const rest = end < 0 ? unique(named.length > 0 ? "rest" : "args") : nameOf(parameters[end]);
  return [...named, `...${rest}: unknown[]`].join(", ");
}

function invocantName({ node }: Sub): string {
  return parametersOf(node)[0]?.variable?.name ?? "";
}

class Writer implements Context {
  /** The interface of each class that has been mentioned. */
  private readonly interfaces = new Map<string, string>();

  constructor(
    readonly catalog: Catalog,
    readonly hasOverloads: boolean,
  ) {}

  instanceOf(className: string): string {
    if (this.catalog.find(className) === undefined) return ANY;
    if (!this.interfaces.has(className)) {
      let name = className.replace(/\W+/g, "");
      if (TAKEN.test(name) || !/^[A-Z]/.test(name)) name = `Perl${name}Object`;
      while ([...this.interfaces.values()].includes(name)) name += "_";
      this.interfaces.set(className, name);
    }
    return this.interfaces.get(className)!;
  }

  module(packageName: string, subs: readonly string[]): string {
    const own = this.catalog.find(packageName);
    const statics = new Map<string, Member | undefined>(subs.map((name) => [name, undefined]));
    for (const [name, sub] of this.methodsOf(packageName))
      if (statics.has(name) || /^(?:class|proto|pkg)$/.test(invocantName(sub)))
        statics.set(name, this.memberFor(sub, packageName));
    const attributes = this.attributesOf(packageName);
    if (attributes.length > 0 && !own?.subs.has("new"))
      statics.set("new", this.constructorFor(packageName, attributes));
    const exports = subs.map((name) => {
      const sub = own?.subs.get(name);
      const member = sub && this.memberFor(sub);
      const type = member ? typeOf(member, "") : "PerlSub";
      return `${docComment(member?.doc)}declare const ${name}Sub: ${type};\nexport { ${name}Sub as ${name} };\n`;
    });
    // The map grows as the members of one class mention others.
    const classes: string[] = [];
    for (const [className, name] of this.interfaces) {
      const keyword = subs.includes(name) ? "interface" : "export interface";
      const doc = this.catalog.find(className)!.doc ?? `An object of the class ${className}.`;
      classes.push(`${docComment(doc)}${keyword} ${name} {\n${this.instanceMembers(className)}}\n`);
    }
    const doc = docComment(own?.doc ?? `The class methods of ${packageName}.`);
    const main = `${doc}declare const perlPackage: {\n${properties(statics)}  [method: string]: PerlSub;\n};\nexport default perlPackage;\n`;
    return [PRELUDE, ...classes, main, ...exports].join("\n");
  }

  private methodsOf(className: string): Map<string, Sub> {
    const subs = this.catalog.ancestry(className).flatMap((each) => [...each.subs]);
    const nearest = new Map(subs.toReversed());
    return new Map(
      subs.flatMap(([name]) => (HOOKS.test(name) ? [] : [[name, nearest.get(name)!]])),
    );
  }

  /** `has "+name"` changes some options of an attribute that is inherited. */
  private attributesOf(className: string): Attribute[] {
    const merged = new Map<string, Attribute>();
    for (const { attributes } of this.catalog.ancestry(className).toReversed())
      for (const { name: written, options, doc } of attributes.values()) {
        const name = written.replace(/^\+/, "");
        const base = name === written ? undefined : merged.get(name);
        merged.set(name, {
          name,
          options: new Map([...(base?.options ?? []), ...options]),
          doc: doc ?? base?.doc,
        });
      }
    return [...merged.values()];
  }

  /** With `className`, as a method of that class, whose first parameter JavaScript does not pass. */
  private memberFor(sub: Sub, className?: string): Member {
    const all = parametersOf(sub.node);
    const parameters = className === undefined || all[0]?.isRest ? all : all.slice(1);
    const isWrapped = this.catalog
      .ancestry(className ?? sub.package)
      .some(({ wrapped }) => wrapped.has(sub.name));
    let result = isWrapped ? ANY : resultOf(sub, this);
    if (result === INVOCANT || (result === ANY && sub.name === "new"))
      result = this.instanceOf(className ?? sub.package);
    const isNumber = ({ variable }: Parameter): boolean =>
      result === "number" && sub.unit.facts.variables.get(variable!)?.usedAsNumber === true;
    const calls: Member["calls"] = [[parameterList(parameters, isNumber), result]];
    // An object in the place of a number may overload the arithmetic.
    if (parameters.some((each) => !each.isRest && isNumber(each)))
      calls.push([parameterList(parameters, () => false), ANY]);
    return { doc: sub.doc, calls };
  }

  private attributeType({ options }: Attribute): string {
    return constraintType(options.get("isa") ?? "", this);
  }

  private constructorFor(className: string, attributes: Attribute[]): Member {
    const fields = attributes.flatMap((attribute) => {
      const { name, options, doc } = attribute;
      const key = options.get("init_arg") ?? name;
      const hasDefault =
        options.has("default") || options.has("builder") || options.get("is") === "lazy";
      const isRequired = options.get("required") === "1" && !hasDefault;
      const field = `${propertyName(key)}${isRequired ? "" : "?"}: ${this.attributeType(attribute)};`;
      return key === "undef" ? [] : [`${docComment(doc, "      ")}      ${field}\n`];
    });
    const instance = this.instanceOf(className);
    return {
      doc: undefined,
      calls: [
        [`attributes: {\n${fields.join("")}    }`, instance],
        [ANY_ARGUMENTS, instance],
      ],
    };
  }

  private accessorsFor(attribute: Attribute): [string, Member][] {
    const { name, options, doc } = attribute;
    const type = this.attributeType(attribute);
    const is = options.get("is");
    const reading: Member["calls"] = [[ANY_ARGUMENTS, type]];
    const writing: Member["calls"] = [[`value: ${type}`, type], ...reading];
    const named = (option: string, prefix: string): string | undefined =>
      options.get(option) === "1" ? prefix + name : options.get(option);
    const accessors: [string | undefined, Member["calls"]][] = [
      [
        options.get("reader") ??
          (is === undefined || is === "bare" || is === "rw" ? undefined : name),
        reading,
      ],
      [options.get("accessor") ?? (is === "rw" ? name : undefined), [["", type], ...writing]],
      [options.get("writer"), writing],
      [named("predicate", "has_"), [[ANY_ARGUMENTS, "boolean"]]],
      [named("clearer", "clear_"), [[ANY_ARGUMENTS, ANY]]],
    ];
    return accessors.flatMap(([method, calls]) => (method ? [[method, { doc, calls }]] : []));
  }

  private instanceMembers(className: string): string {
    const members = new Map<string, Member>();
    for (const [name, sub] of this.methodsOf(className))
      if (!/^(?:class|proto|pkg)$/.test(invocantName(sub)) && name !== "new")
        members.set(name, this.memberFor(sub, className));
    const own = this.catalog.find(className)!;
    for (const attribute of this.attributesOf(className))
      for (const [name, member] of this.accessorsFor(attribute))
        if (!own.subs.has(name) && !HOOKS.test(name)) members.set(name, member);
    return `${properties(members)}  /** Lets go of the object, so that its DESTROY can run. */
  dispose(...args: unknown[]): any;
  [Symbol.dispose](): void;
  [method: string]: any;
`;
  }
}

/** `subs` are the names that the module exports. */
export function moduleDeclarations(
  catalog: Catalog,
  packageName: string,
  subs: readonly string[],
  hasOverloads: boolean,
): string {
  const text = new Writer(catalog, hasOverloads).module(packageName, subs);
  const library = '/// <reference lib="esnext.disposable" />\n';
  return text.includes("[Symbol.dispose]") ? library + text : text;
}
