// Puts what the parser asks of the running program, and what it tells it, into plain data.
import type { DefinitionOptions } from "../../runtime/index.ts";
import { shortcutOf } from "../analyze/accessors.ts";
import { isConstantSub, isLvalueSub } from "../analyze/index.ts";
import { flatten, isLiteral } from "../analyze/shapes.ts";
import { userAttributes } from "../lower/attributes.ts";
import type { Root } from "../lower/index.ts";
import type * as P from "../parse/ast.ts";
import { HINT } from "../parse/hints.ts";
import type { CompileTimeEffect, ParseHost, SubInfo } from "../parse/host.ts";
import { attributeText } from "../parse/nodes.ts";
import { optimizations } from "./optimizing.ts";
import type {
  Action,
  Channel,
  Deletions,
  Key,
  Literal,
  Outcome,
  Place,
  SubTarget,
} from "./protocol.ts";

export function keyOf(subject: Root | P.Variable): Key {
  if ("type" in subject) return `${subject.type}@${subject.start}`;
  return `${subject.sigil}${subject.name}@${subject.end === 0 ? "outer" : subject.start}`;
}

export function placeOf(pragmas: P.Pragmas, line: number): Place {
  const { file, hints, hintHash, warnings } = pragmas;
  return { file, package: pragmas.package, hints, hintHash, warnings, line };
}

/** Undefined for what is no literal, or is a number that plain data cannot hold. */
function literalOf(node: P.Expression): Literal | undefined {
  if (!isLiteral(node)) return undefined;
  if (node.type === "VString") return { chars: node.value, utf8: node.utf8, written: node.text };
  if (node.type === "String") return node.utf8 ? { chars: node.value, utf8: true } : node.value;
  const { value } = node;
  return typeof value === "number" && Number.isFinite(value) && !Object.is(value, -0)
    ? value
    : undefined;
}

function optionsOf(node: P.SubDefinition | P.SubDeclaration): DefinitionOptions {
  const attributes = userAttributes(node).map(attributeText);
  return {
    prototype: node.prototype,
    lvalue: isLvalueSub(node),
    method: node.attributes.some(({ name }) => name === "method"),
    hasInvocant: node.type === "SubDefinition" && node.className !== undefined ? true : undefined,
    constant: node.type === "SubDefinition" && isConstantSub(node),
    attributes: attributes.length > 0 ? attributes : undefined,
  };
}

function targetOf({ name, variable }: P.SubDefinition | P.SubDeclaration): SubTarget {
  return variable === undefined ? name : { variable: keyOf(variable) };
}

/** A warning of the parser's, which code that is written out gives again when it is loaded. */
export interface CompileWarning {
  message: string;
  /** The offset of the end of the last `use` or BEGIN before it, which may have set a handler. */
  after: number;
}

export class CompilingHost implements ParseHost {
  readonly warnings: CompileWarning[] = [];
  /** For each name, the offsets at which compile-time code deleted it. */
  readonly deletions = new Map<string, number[]>();
  actionCount = 0;
  private lastStepEnd = 0;

  constructor(
    private readonly channel: Channel,
    /** Gains the parts whose code may be asked for. */
    private readonly parts: Map<Key, Root>,
    private readonly file: string,
    /** Whether the code is to serve for other literals than those in its source. */
    private readonly isTemplate: boolean = false,
  ) {}

  private perform(action: Action): Outcome {
    this.actionCount++;
    return this.channel.perform(action);
  }

  private placeOf(pragmas: P.Pragmas, line: number): Place {
    return {
      ...placeOf(pragmas, line),
      file: pragmas.file === this.file ? undefined : pragmas.file,
    };
  }

  private remember(node: Root): Key {
    const key = keyOf(node);
    this.parts.set(key, node);
    return key;
  }

  lookUpSub(name: string): SubInfo | undefined {
    return (this.channel.ask(["sub", name]) as SubInfo | null) ?? undefined;
  }

  isOnlyDeclared(name: string): boolean {
    return this.channel.ask(["declared", name]) === true;
  }

  packageExists(name: string): boolean {
    return this.channel.ask(["package", name]) === true;
  }

  isNativePackage(name: string): boolean {
    return this.channel.ask(["native", name]) === true;
  }

  handleExists(name: string): boolean {
    return this.channel.ask(["handle", name]) === true;
  }

  isImportedVariable(sigil: "$" | "@" | "%", name: string): boolean {
    return this.channel.ask(["imported", name, sigil]) === true;
  }

  sharesTopic(name: string): boolean {
    return this.channel.ask(["arguments", name]) === true;
  }

  globalExists(sigil: "$" | "@" | "%", name: string): boolean {
    return this.channel.ask(["global", name, sigil]) === true;
  }

  constantText(name: string): string | undefined {
    return (this.channel.ask(["constant", name]) as string | null) ?? undefined;
  }

  lacksField(className: string, key: string): boolean {
    return this.channel.ask(["field", className, key]) === false;
  }

  warningEnabled(category: string, pragmas: P.Pragmas, byDefault: boolean): boolean {
    return this.channel.ask(["warning", category, pragmas.warnings ?? null, byDefault]) === true;
  }

  characterByName(name: string, pragmas: P.Pragmas): number[] | undefined {
    return (
      (this.channel.ask(["character", name, placeOf(pragmas, 0)]) as number[] | null) ?? undefined
    );
  }

  declarePackage({ name, version }: P.Package): void {
    this.perform({ kind: "package", name, version });
  }

  isClass(name: string): boolean {
    return this.channel.ask(["class", name]) === true;
  }

  changeClass(node: P.Package | P.ClassStep): void {
    const place = this.placeOf(node.pragmas, node.line);
    if (node.type === "Package")
      return void this.perform({ kind: "class", place, name: node.name, options: node.class! });
    const body = node.sub && this.remember(node.sub);
    this.perform({ kind: "member", place, name: node.className, change: node.change, body });
  }

  declareGlobal(sigil: P.Sigil, name: string): void {
    this.perform({ kind: "global", sigil, name });
  }

  declareSub(node: P.SubDeclaration): void {
    const place = this.placeOf(node.pragmas, node.line);
    this.perform({
      kind: "declare",
      place,
      target: targetOf(node),
      options: optionsOf(node),
    });
  }

  defineSub(node: P.SubDefinition): void {
    const place = this.placeOf(node.pragmas, node.line);
    this.perform({
      kind: "sub",
      place,
      body: this.remember(node),
      target: targetOf(node),
      options: {
        ...optionsOf(node),
        ...(this.isTemplate ? {} : shortcutOf(node, optimizations())),
      },
    });
  }

  defineFormat(node: P.Format): void {
    this.perform({ kind: "format", body: this.remember(node), name: node.name });
  }

  registerPhaseBlock(node: P.PhaseBlock): void {
    const place = this.placeOf(node.pragmas, node.line);
    this.perform({ kind: "phase", place, body: this.remember(node), phase: node.phase });
  }

  /** Most import lists are literals, which need no code compiled for them. */
  private importList(node: P.Use): Literal[] | Key | undefined {
    if (!node.imports) return undefined;
    const items = flatten(node.args).map(literalOf);
    return items.includes(undefined) ? this.remember(node) : (items as Literal[]);
  }

  private stepOf(node: P.Use | P.PhaseBlock): Action {
    const place = this.placeOf(node.pragmas, node.endLine ?? node.line);
    if (node.type === "PhaseBlock") return { kind: "begin", place, body: this.remember(node) };
    const version = node.versionLiteral && (literalOf(node.versionLiteral) ?? node.version);
    return {
      kind: "use",
      place,
      negated: node.negated,
      module: node.module,
      version,
      list: this.importList(node),
    };
  }

  runNow(node: P.Use | P.PhaseBlock): CompileTimeEffect {
    const effect = this.perform(this.stepOf(node)) as CompileTimeEffect & Deletions;
    this.noteDeletions(effect, node.end);
    this.lastStepEnd = node.end;
    const usesHash = Object.keys(effect.hintHash).length > 0 ? HINT.localizeHintHash : 0;
    return { ...effect, hints: effect.hints | usesHash };
  }

  endScope({ pragmas, line, watchers, end }: P.ScopeEnd): void {
    const place = this.placeOf(pragmas, line);
    this.noteDeletions(this.perform({ kind: "endScope", place, watchers }) as Deletions, end);
  }

  private noteDeletions({ deleted = [] }: Deletions, offset: number): void {
    for (const name of deleted)
      this.deletions.set(name, [...(this.deletions.get(name) ?? []), offset]);
  }

  filterSource(rest: string): string {
    return this.perform({ kind: "filter", source: rest }) as string;
  }

  warn(message: string, category: string, pragmas: P.Pragmas): void {
    this.warnings.push({ message, after: this.lastStepEnd });
    this.perform({ kind: "warn", message, category, bits: pragmas.warnings });
  }
}
