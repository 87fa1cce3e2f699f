// What the files of a program say about each package: its subs, attributes and parents. A build runs
// no file's main code, so `has`, `extends` and `@ISA` are read from the tree.
import { existsSync, readFileSync } from "node:fs";
import type { CompiledUnit } from "../compile/index.ts";
import type * as P from "../parse/ast.ts";
import { Pod } from "./pod.ts";

export interface Sub {
  name: string;
  package: string;
  node: P.Subroutine;
  unit: CompiledUnit;
  doc: string | undefined;
}

export interface Attribute {
  name: string;
  /** The options of `has`: a string's or a number's value, and the source of anything else. */
  options: Map<string, string>;
  doc: string | undefined;
}

export interface Package {
  subs: Map<string, Sub>;
  attributes: Map<string, Attribute>;
  /** Its superclasses and roles. */
  parents: string[];
  /** The subs that a method modifier may give another result. */
  wrapped: Set<string>;
  doc: string | undefined;
}

export interface SourceUnit {
  unit: CompiledUnit;
  path: string;
}

/** The items of a list, with inner lists opened. */
export function flattened(nodes: readonly P.Expression[]): P.Expression[] {
  return nodes.flatMap((node) => (node.type === "List" ? flattened(node.items) : [node]));
}

function stringsIn(nodes: readonly P.Expression[]): string[] {
  return flattened(nodes).flatMap((node) => {
    if (node.type === "AnonArray") return stringsIn(node.items);
    return node.type === "String" ? [node.value] : [];
  });
}

function podOf({ unit, path }: SourceUnit): Pod {
  const beside = path.replace(/\.pm$/, ".pod");
  const extra = beside !== path && existsSync(beside) ? readFileSync(beside, "latin1") : "";
  return new Pod(`${unit.source}\n=cut\n${extra}`);
}

function commentAbove({ comments }: P.Statement): string | undefined {
  const text = comments?.map((line) => line.replace(/^[#\s]+/, "").trimEnd()).join("\n");
  return text?.replace(/^[-=*]{4,}$/gm, "").trim() || undefined;
}

export class Catalog {
  private readonly packages = new Map<string, Package>();

  /** `compileTimeParents` gives what `use parent` and its kin have put in a package's `@ISA`. */
  constructor(
    sources: readonly SourceUnit[],
    private readonly compileTimeParents: (name: string) => string[],
  ) {
    for (const source of sources) {
      let pod: Pod | undefined;
      this.read(source.unit.ast.body, source.unit, () => (pod ??= podOf(source)));
    }
  }

  find(name: string): Package | undefined {
    return this.packages.get(name);
  }

  /** A package and those that it takes methods from, nearest first. */
  ancestry(name: string): Package[] {
    const names = new Set([name]);
    for (const each of names)
      for (const parent of [...(this.find(each)?.parents ?? []), ...this.compileTimeParents(each)])
        names.add(parent);
    return [...names].flatMap((each) => this.find(each) ?? []);
  }

  private packageNamed(name: string): Package {
    const empty = { subs: new Map(), attributes: new Map(), parents: [], doc: undefined };
    if (!this.packages.has(name)) this.packages.set(name, { ...empty, wrapped: new Set() });
    return this.packages.get(name)!;
  }

  private read(block: P.Block, unit: CompiledUnit, pod: () => Pod): void {
    for (const statement of block.statements) {
      const docOf = (name: string): string | undefined =>
        pod().about(name, statement.start) ?? commentAbove(statement);
      if (
        statement.type === "Package" &&
        unit.file.endsWith(`${statement.name.replaceAll("::", "/")}.pm`)
      )
        this.packageNamed(statement.name).doc = pod().abstract();
      if ((statement.type === "Package" || statement.type === "BareBlock") && statement.body)
        this.read(statement.body, unit, pod);
      if (statement.type === "SubDefinition" && statement.variable === undefined) {
        const [, owner, name] = /^(.*)::(.*)$/s.exec(statement.name)!;
        this.packageNamed(owner).subs.set(name, {
          name,
          package: owner,
          node: statement,
          unit,
          get doc() {
            return docOf(name);
          },
        });
      }
      if (statement.type === "ExpressionStatement")
        this.readSetUp(
          statement.expression,
          this.packageNamed(statement.pragmas.package),
          unit,
          docOf,
        );
    }
  }

  private readSetUp(
    node: P.Expression,
    owner: Package,
    unit: CompiledUnit,
    docOf: (name: string) => string | undefined,
  ): void {
    if (node.type === "Assign") {
      const target = node.target.type === "Declaration" ? node.target.target : node.target;
      if (target.type === "Global" && target.name.endsWith("::ISA"))
        owner.parents.push(...stringsIn([node.value]));
    }
    if (node.type !== "Call" || node.callee.type !== "Global") return;
    const called = node.callee.name.replace(/.*::/, "");
    const [first, ...rest] = flattened(node.args);
    if (called === "extends" || called === "with") owner.parents.push(...stringsIn(node.args));
    if (called === "around") for (const name of stringsIn(node.args)) owner.wrapped.add(name);
    if (called !== "has" || first === undefined) return;
    const options = new Map<string, string>();
    for (let at = 0; at + 1 < rest.length; at += 2) {
      const [key, value] = [rest[at], rest[at + 1]];
      const isLiteral = value.type === "String" || value.type === "Number";
      if (key.type === "String")
        options.set(
          key.value,
          isLiteral ? String(value.value) : unit.source.slice(value.start, value.end),
        );
    }
    for (const name of stringsIn([first]))
      owner.attributes.set(name, { name, options, doc: docOf(name) });
  }
}
