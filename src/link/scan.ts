// Reads off a unit's tree what it may load or call once it runs.
import type { CompiledUnit } from "../compile/index.ts";
import { UNSUPPORTED_BUILTINS } from "../lower/files.ts";
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";

export interface Site {
  node: P.Node;
  /** Inside an `eval` or a `try`, so the program is ready for it to fail. */
  isGuarded: boolean;
  package?: string;
}

export interface Load extends Site {
  /** Undefined where only the running program knows it. */
  name: string | undefined;
  /** Otherwise, what the name is known to start with. */
  prefix?: string;
}

export interface Scan {
  /** `require`, `do FILE`, and string evals that do either. */
  loads: Load[];
  unsupported: (Site & { name: string })[];
  needsCompiler: boolean;
  /** Whether it loads compiled C. */
  loadsC: boolean;
  /** The package variables and subs that it names, with their sigils. */
  globals: Set<string>;
  strings: Set<string>;
  /** The starts, such as `A::B::`, of the names that it puts together. */
  namespaces: Set<string>;
  methods: Set<string>;
  javaScript: string[];
  /** The full names that it assigns to globs, and the bare ones that it lists for export. */
  declaredNames: string[];
}

/** Stands for a method whose name is computed. */
export const ANY_SUB = "*";

/** A name that starts at the script's own folder is written with this in its place. */
export const SCRIPT_FOLDER = "$Bin";

const LOADS_C = /^(?:XSLoader::load|DynaLoader::bootstrap\w*)$/;
/** Code in a string that loads a module whose name is filled in. */
const LOADS_BY_VALUE = /(?:^|[;{])\s*(?:use|require)\b\s*["']?([\w:/]*)\0/m;

/** The text of a string expression, with a NUL for each part that is not known yet. */
function sketch(node: P.Expression): string {
  switch (node.type) {
    case "String":
      return node.value;
    case "Interpolation":
      return node.parts.map(sketch).join("");
    case "List":
      return node.items.length === 1 ? sketch(node.items[0]) : "\0";
    case "Binary":
      return node.operator === "." ? sketch(node.left) + sketch(node.right) : "\0";
    case "Global":
      return /::(?:Real)?Bin$/.test(node.name) ? SCRIPT_FOLDER : "\0";
    default:
      return "\0";
  }
}

/** `$VERSION = eval $VERSION` evaluates a numeral, which the runtime does by itself. */
function isVersionIdiom({ source }: P.EvalString): boolean {
  return source.type === "Global" && /::(?:XS_)?VERSION$/.test(source.name);
}

function stringsIn(node: P.Expression): string[] {
  if (node.type === "List") return node.items.flatMap(stringsIn);
  return node.type === "String" ? [node.value] : [];
}

/** `open $handle, "-|"` and `open $handle, "|-"`, with no command. */
function opensByForking({ name, args }: P.Builtin): boolean {
  return name === "open" && args.length === 2 && /^(?:-\||\|-)$/.test(sketch(args[1]));
}

class Scanner {
  readonly scan: Scan = {
    loads: [],
    unsupported: [],
    needsCompiler: false,
    loadsC: false,
    globals: new Set(),
    strings: new Set(),
    namespaces: new Set(),
    methods: new Set(),
    javaScript: [],
    declaredNames: [],
  };

  readonly codeLoads: Load[] = [];

  /** From a stack, since chains of operators nest deeper than recursion could follow. */
  walk(root: P.Node): void {
    const pending: [Site, boolean][] = [[{ node: root, isGuarded: false }, false]];
    while (pending.length > 0) {
      const [site, isInSub] = pending.pop()!;
      const { node } = site;
      this.visit(site, isInSub);
      const isGuarded = site.isGuarded || node.type === "EvalBlock" || node.type === "Try";
      const inner = isInSub || node.type === "SubDefinition" || node.type === "AnonSub";
      const packageName = "pragmas" in node ? node.pragmas.package : site.package;
      const children: P.Node[] = [];
      forEachChild(node, (child) => children.push(child));
      for (const child of children.reverse())
        pending.push([{ node: child, isGuarded, package: packageName }, inner]);
    }
  }

  private visit(site: Site, isInSub: boolean): void {
    const { node } = site;
    const { scan } = this;
    switch (node.type) {
      case "String":
        if (node.value.endsWith("::"))
          scan.namespaces.add(/[\w:]+$/.exec(node.value.slice(-200))![0]);
        return void scan.strings.add(node.value);
      case "Global":
        if (node.sigil === "&" && /^CORE::(?!GLOBAL)/.test(node.name)) scan.needsCompiler = true;
        return void scan.globals.add(node.sigil + node.name);
      case "PatternText":
        return void scan.strings.add(node.value);
      case "Glob":
        return void scan.globals.add(`*${node.name}`);
      case "Require":
        if (node.operand.type === "Number" || node.operand.type === "VString") return;
        return this.noteLoad(site, node.operand);
      case "DoFile":
        return this.noteLoad(site, node.file);
      case "EvalString":
        return this.visitEval(node);
      case "Interpolation":
        return this.noteCode(node, node);
      case "Builtin":
        if (UNSUPPORTED_BUILTINS.has(node.name))
          scan.unsupported.push({ ...site, name: node.name });
        if (opensByForking(node)) scan.unsupported.push({ ...site, name: "fork" });
        return;
      case "Call":
        return this.visitCall(site, node, isInSub);
      case "MethodCall":
        scan.methods.add(typeof node.method === "string" ? node.method : ANY_SUB);
        return;
      case "Assign":
        return this.visitAssignment(node);
      case "SubDefinition":
      case "SubDeclaration":
        // An attribute is a call of this method.
        if (node.attributes.length > 0) scan.methods.add("MODIFY_CODE_ATTRIBUTES");
        return;
      case "Package":
        if (node.version !== undefined) scan.globals.add("%version::");
        return;
      case "Use":
        if (node.module !== undefined && node.version !== undefined) scan.methods.add("VERSION");
    }
  }

  private visitCall(site: Site, { callee, args, overrides }: P.Call, isInSub: boolean): void {
    const name = callee.type === "Global" ? callee.name : undefined;
    if (overrides === "require" && args.length === 1) this.noteLoad(site, args[0]);
    if (name === "JS::import" && args[0]?.type === "String")
      this.scan.javaScript.push(args[0].value);
    if (LOADS_C.test(name ?? "") && !site.isGuarded && !isInSub) this.scan.loadsC = true;
  }

  private visitEval(node: P.EvalString): void {
    if (isVersionIdiom(node)) return;
    this.scan.needsCompiler = true;
    this.noteCode(node, node.source);
  }

  /** Notes a string that loads a module, should it be evaluated, there or after being passed on. */
  private noteCode(node: P.Node, code: P.Expression): void {
    const prefix = LOADS_BY_VALUE.exec(sketch(code))?.[1].replaceAll("::", "/");
    const last = this.codeLoads.at(-1)?.node;
    if (prefix === undefined || (last && last.start <= node.start && node.end <= last.end)) return;
    this.codeLoads.push({ node, isGuarded: true, name: undefined, prefix });
  }

  private visitAssignment({ target, value }: P.Assign): void {
    const assigned = target.type === "Declaration" ? target.target : target;
    if (assigned.type === "Glob") this.scan.declaredNames.push(assigned.name);
    if (assigned.type !== "Global" || !/::EXPORT(?:_OK)?$/.test(assigned.name)) return;
    const prefix = assigned.name.replace(/\w+$/, "");
    for (const name of stringsIn(value))
      this.scan.declaredNames.push(prefix + name.replace(/^&/, ""));
  }

  private noteLoad(site: Site, operand: P.Expression): void {
    const [prefix, ...unknown] = sketch(operand).split("\0");
    this.scan.loads.push({ ...site, name: unknown.length === 0 ? prefix : undefined, prefix });
  }
}

const scans = new WeakMap<CompiledUnit, Scan>();

export function scanUnit(unit: CompiledUnit): Scan {
  if (!scans.has(unit)) {
    const scanner = new Scanner();
    scanner.walk(unit.ast);
    if (unit.lowered.imports.has("patternEvaluator")) scanner.scan.needsCompiler = true;
    if (scanner.scan.needsCompiler) scanner.scan.loads.push(...scanner.codeLoads);
    scans.set(unit, scanner.scan);
  }
  return scans.get(unit)!;
}
