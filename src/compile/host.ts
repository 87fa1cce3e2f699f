// What the parser asks of the running program, and what it tells it.
import {
  callCode,
  type Code,
  type DefinitionOptions,
  emitWarning,
  enablesWarning,
  fail,
  findGlob,
  findStash,
  fromChars,
  type ImportList,
  IMPORTED,
  isWarningFatal,
  SCALAR,
  type StepOutcome,
  str,
  text,
  type Value,
  vstring,
  type WarningCategory,
} from "../../runtime/index.ts";
import { compiling } from "../../runtime/program/compiling.ts";
import { useVersion } from "../../runtime/program/use-version.ts";
import { lookupCharName } from "../../runtime/unicode/names.ts";
import { isConstantSub, isLvalueSub } from "../analyze/index.ts";
import { flatten, isLiteral } from "../analyze/shapes.ts";
import { attributeText, userAttributes } from "../lower/attributes.ts";
import type * as P from "../parse/ast.ts";
import { HINT } from "../parse/hints.ts";
import type { CompileTimeEffect, ParseHost, SubInfo } from "../parse/host.ts";
import type { Compilation } from "./compilation.ts";

function valueOfLiteral(node: P.NumberLiteral | P.StringLiteral | P.VString): Value {
  if (node.type === "Number") return node.value;
  const string = node.utf8 ? text(node.value) : node.value;
  return node.type === "VString" ? vstring(string, node.text) : string;
}

function optionsOf(node: P.SubDefinition | P.SubDeclaration): DefinitionOptions {
  const attributes = userAttributes(node).map(attributeText);
  return {
    prototype: node.prototype,
    lvalue: isLvalueSub(node),
    method: node.attributes.some(({ name }) => name === "method"),
    constant: node.type === "SubDefinition" && isConstantSub(node),
    attributes: attributes.length > 0 ? attributes : undefined,
  };
}

export class CompilingHost implements ParseHost {
  private filters: Code[] = [];

  constructor(private readonly compilation: Compilation) {}

  lookUpSub(name: string): SubInfo | undefined {
    const glob = findGlob(name);
    const code = glob?.code;
    if (glob === undefined || code === undefined) return undefined;
    if (!this.compilation.globs.has(name)) this.compilation.globs.set(name, glob);
    const { lvalue = false, constant = false, method } = code.traits;
    return {
      prototype: code.prototype,
      imported: (glob.imported & IMPORTED["&"]) !== 0,
      lvalue,
      method,
      constant,
      defined: code.isDefined,
    };
  }

  packageExists(name: string): boolean {
    return findStash(name) !== undefined;
  }

  handleExists(name: string): boolean {
    return findGlob(name)?.io !== undefined;
  }

  isImportedVariable(sigil: "$" | "@" | "%", name: string): boolean {
    return ((findGlob(name)?.imported ?? 0) & IMPORTED[sigil]) !== 0;
  }

  sharesTopic(name: string): boolean {
    return findGlob(name)?.slots.holdsArguments === true;
  }

  globalExists(sigil: "$" | "@" | "%", name: string): boolean {
    const slots = findGlob(name)?.slots;
    return (sigil === "$" ? slots : sigil === "@" ? slots?.array : slots?.hash) !== undefined;
  }

  declarePackage(node: P.Package): void {
    this.compilation.unit.package(node.name, node.version);
  }

  private targetOf(node: P.SubDefinition | P.SubDeclaration): string | Code {
    this.compilation.goTo(node.pragmas, node.line);
    return node.variable === undefined
      ? node.name
      : (this.compilation.variable(node.variable) as Code);
  }

  declareSub(node: P.SubDeclaration): void {
    this.compilation.unit.declare(this.targetOf(node), optionsOf(node));
  }

  defineSub(node: P.SubDefinition): void {
    const { compilation } = this;
    compilation.define(node, (body) =>
      compilation.unit.sub(this.targetOf(node), body, optionsOf(node)),
    );
    if (node.variable === undefined) compilation.globs.delete(node.name);
  }

  defineFormat(node: P.Format): void {
    const { compilation } = this;
    compilation.define(node, (body) => compilation.unit.format(node.name, body));
  }

  registerPhaseBlock(node: P.PhaseBlock): void {
    const { compilation } = this;
    compilation.goTo(node.pragmas, node.line);
    compilation.define(node, (body) => compilation.unit.phase(node.phase as "END", body));
  }

  /** Most import lists are literals, which need no code compiled for them. */
  private importList(node: P.Use): ImportList {
    if (!node.imports) return undefined;
    const items = flatten(node.args);
    return items.every(isLiteral) ? items.map(valueOfLiteral) : this.compilation.compileNow(node);
  }

  private runStep(node: P.Use | P.PhaseBlock): StepOutcome {
    const { unit } = this.compilation;
    if (node.type === "PhaseBlock") return unit.begin(this.compilation.compileNow(node));
    const version =
      node.versionLiteral && valueOfLiteral(node.versionLiteral as P.NumberLiteral | P.VString);
    if (node.module === undefined) return unit.begin(() => useVersion(version, node.negated));
    return unit[node.negated ? "no" : "use"](node.module, this.importList(node), version);
  }

  runNow(node: P.Use | P.PhaseBlock): CompileTimeEffect {
    this.compilation.goTo(node.pragmas, node.endLine ?? node.line);
    const outer = compiling.filters;
    this.filters = compiling.filters = [];
    try {
      const { hints, hintHash, warnings } = this.runStep(node);
      const usesHash = Object.keys(hintHash).length > 0 ? HINT.localizeHintHash : 0;
      return {
        hints: hints | usesHash,
        hintHash: hintHash as P.Hints["hintHash"],
        warnings,
        filtered: this.filters.length > 0,
      };
    } finally {
      compiling.filters = outer;
    }
  }

  filterSource(rest: string): string {
    return this.filters.reduce(
      (source, filter) => str(callCode(filter, [fromChars(source)], SCALAR)),
      rest,
    );
  }

  warningEnabled(category: string, pragmas: P.Pragmas, byDefault: boolean): boolean {
    return enablesWarning(pragmas.warnings, category as WarningCategory, byDefault);
  }

  warn(message: string, category: string, pragmas: P.Pragmas): void {
    if (isWarningFatal(pragmas.warnings, category as WarningCategory)) fail(message);
    emitWarning(fromChars(message));
  }

  characterByName(name: string): number[] | undefined {
    return lookupCharName(name);
  }
}
