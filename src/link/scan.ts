// Reads off a unit's tree what it may load or call once it runs.
import { posix } from "node:path";
import { isVersionIdiom, type Needs, needsOf } from "../analyze/needs.ts";
import type { CompiledUnit } from "../compile/index.ts";
import { isUnsupported } from "../operations/builtins.ts";
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";
import { OPENS_SOCKET } from "./failures.ts";
import { forkingCall } from "./forking.ts";
import {
  calledName,
  isAnchored,
  isPathFunction,
  itemsOf,
  OWN_FILE,
  SCRIPT_FILE,
  Sketcher,
  UNKNOWN,
} from "./sketch.ts";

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
  /** The named sub that it stands in. */
  sub?: string;
}

/** A path that is made from `__FILE__`, from `$0` or by FindBin. */
export interface OwnPath extends Site {
  /** It starts with SCRIPT_FOLDER, or else as the unit's own name does. It may have gaps. */
  path: string;
  /** Whether it is written to, or put in `@INC`. */
  use?: "output" | "search";
}

/** A call that may load a module by name, as `load($class)` does. */
export interface LoaderCall extends Site {
  /** The callee's full name. */
  callee: string;
  /** The sketch of its first argument. */
  operand: string;
}

export interface Scan {
  /** `require`, `do FILE`, and string evals that do either. */
  loads: Load[];
  /** The files of the modules that `use` names, also by way of `if`, `parent` and `base`. */
  uses: string[];
  loaderCalls: LoaderCall[];
  paths: OwnPath[];
  /** Each `open` for reading, with the sketch of its path. */
  reads: (Site & { path: string })[];
  /** Whether it mentions `__FILE__`. */
  namesOwnFile: boolean;
  /** Whether it may open its own file. */
  readsOwnFile: boolean;
  /** Where the text after `__DATA__` starts. */
  dataOffset?: number;
  unsupported: (Site & { name: string })[];
  /** Where it forks, or does something else that needs the C library. */
  forks: (Site & { name: string })[];
  sockets: (Site & { name: string })[];
  needs: Needs;
  /** Whether it loads compiled C. */
  loadsC: boolean;
  /** The package variables and subs that it names, with their sigils. */
  globals: Set<string>;
  strings: Set<string>;
  /** The starts of the names that it puts together, as paths: `A/B/` for `"A::B::$name"`. */
  prefixes: Set<string>;
  /** What it puts after a name that is not known: `Plugin` for `"${class}::Plugin"`, or nothing. */
  suffixes: Set<string>;
  /** The strings that could name a module, other than the classes of method calls. */
  moduleNames: Set<string>;
  /** Those that are one word, such as `Error`, and stand where nothing suggests a module. */
  words: Set<string>;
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

const NAME_WITH_GAP = /^([A-Za-z]\w*(?:::|\/)[\w:/]*)(?:\0|%\d*[sdx]|(?<=::|\/)$)/;
const MODULE_NAME = /^[A-Z]\w*(?:(?:::|\/)\w+)*(?:\.p[lm])?$/;
const LOADER_NAME =
  /^_?(?:try_|can_|maybe_)?(?:load|require|use)(?:_(?:\w+_)?(?:module|class|package)\w*)?$/;
const LONGEST_NAME = 200;
/** These builtins take the name of a file. */
const OPENS = /^(?:open|sysopen|stat|lstat)$/;

/** Where a node stands. */
interface Context {
  isInSub: boolean;
  sub?: string;
  /** Inside a string or a path that has been sketched as a whole. */
  isSketched?: boolean;
  /** Inside the name of a variable or a class, as in `*{"A::$name"}`. */
  isSymbol?: boolean;
  /** Where the names of modules are kept: in a variable, a loop's list, or the arguments of a loader. */
  isListed?: boolean;
  use?: OwnPath["use"];
}

function asPath(name: string): string {
  return name.replaceAll("::", "/");
}

function isSearchPath(node: P.Expression | undefined): boolean {
  return node?.type === "Global" && node.sigil === "@" && node.name === "main::INC";
}

/** Undefined for a node that passes its values on. */
function listsNames(node: P.Node): boolean | undefined {
  switch (node.type) {
    case "List":
    case "Conditional":
    case "Logical":
      return undefined;
    case "Foreach":
      return true;
    case "Assign": {
      const target = node.target.type === "Declaration" ? node.target.target : node.target;
      if (target.type === "Lexical") return target.variable.sigil !== "%";
      return target.type === "Global" && target.sigil !== "%";
    }
    case "Call":
    case "MethodCall":
      return LOADER_NAME.test(calledName(node));
    default:
      return false;
  }
}

function isPutTogether(node: P.Node): boolean {
  if (node.type === "Call" || node.type === "MethodCall") return isPathFunction(calledName(node));
  if (node.type === "Builtin") return node.name === "join" || node.name === "sprintf";
  return node.type === "Interpolation" || (node.type === "Binary" && node.operator === ".");
}

function stringsIn(node: P.Expression): string[] {
  if (node.type === "List") return node.items.flatMap(stringsIn);
  return node.type === "String" ? [node.value] : [];
}

class Scanner {
  readonly scan: Omit<Scan, "needs"> = {
    loads: [],
    reads: [],
    uses: [],
    loaderCalls: [],
    paths: [],
    namesOwnFile: false,
    readsOwnFile: false,
    unsupported: [],
    forks: [],
    sockets: [],
    loadsC: false,
    globals: new Set(),
    strings: new Set(),
    prefixes: new Set(),
    suffixes: new Set(),
    moduleNames: new Set(),
    words: new Set(),
    methods: new Set(),
    javaScript: [],
    declaredNames: [],
  };

  readonly codeLoads: Load[] = [];

  private readonly sketcher: Sketcher;
  /** The assignments that the sketcher has seen ahead of their turn. */
  private readonly noted = new Set<P.Node>();

  constructor(
    private readonly ast: P.Program,
    private readonly unit: Pick<CompiledUnit, "file" | "kind">,
  ) {
    this.sketcher = new Sketcher(ast.source);
    if (ast.data?.marker === "__DATA__") this.scan.dataOffset = ast.data.offset;
  }

  /** From a stack, since chains of operators nest deeper than recursion could follow. */
  walk(): void {
    const pending: [Site, Context][] = [[{ node: this.ast, isGuarded: false }, { isInSub: false }]];
    while (pending.length > 0) {
      const [site, context] = pending.pop()!;
      const { node } = site;
      this.visit(site, context);
      const isGuarded = site.isGuarded || node.type === "EvalBlock" || node.type === "Try";
      let inner = this.contextWithin(node, context);
      const isListed = listsNames(node) ?? context.isListed;
      if (isListed !== inner.isListed) inner = { ...inner, isListed };
      const packageName = "pragmas" in node ? node.pragmas.package : site.package;
      const children: P.Node[] = [];
      forEachChild(node, (child) => child.type !== "Number" && children.push(child));
      for (const child of children.reverse()) {
        const isClass = node.type === "MethodCall" && child === node.invocant;
        const within = isClass && child.type === "String" ? { ...inner, isSymbol: true } : inner;
        pending.push([{ node: child, isGuarded, package: packageName }, within]);
      }
    }
  }

  private contextWithin(node: P.Node, context: Context): Context {
    if (isPutTogether(node)) return context.isSketched ? context : { ...context, isSketched: true };
    switch (node.type) {
      case "SubDefinition":
        return { isInSub: true, sub: node.name };
      case "AnonSub":
        return { isInSub: true, sub: context.sub };
      case "Deref":
        return { ...context, isSymbol: true };
      case "Use":
        return node.module === "lib" ? { ...context, use: "search" } : context;
      case "Builtin":
        if (isSearchPath(node.args[0])) return { ...context, use: "search" };
        if (this.writesFile(node)) return { ...context, use: "output" };
    }
    return context.isSketched && node.type !== "List" ? { ...context, isSketched: false } : context;
  }

  private writesFile({ name, args }: P.Builtin): boolean {
    if (name !== "open") return name === "mkdir" || name === "unlink" || name === "rename";
    return args.length > 1 && /^\s*\+?>/.test(this.sketcher.sketch(args[1]));
  }

  private visit(site: Site, context: Context): void {
    const { node } = site;
    const { scan } = this;
    if (isPutTogether(node) && !context.isSketched)
      this.noteSketch(site, node as P.Expression, context);
    const forking = forkingCall(node);
    if (forking !== undefined) scan.forks.push({ ...site, name: forking });
    switch (node.type) {
      case "String":
        if (this.sketcher.isOwnFile(node)) return void (scan.namesOwnFile = true);
        if (!context.isSymbol && !context.isSketched) this.noteName(node.value, context);
        return void scan.strings.add(node.value);
      case "Lexical":
        return context.use === "search" && !context.isSketched
          ? this.noteSketch(site, node, context)
          : undefined;
      case "Global":
        return void scan.globals.add(node.sigil + node.name);
      case "PatternText":
        return void scan.strings.add(node.value);
      case "Glob":
        return void scan.globals.add(`*${node.name}`);
      case "Require":
        if (node.operand.type === "Number" || node.operand.type === "VString") return;
        return this.noteLoad(site, node.operand, context);
      case "DoFile":
        return this.noteLoad(site, node.file, context);
      case "EvalString":
        return this.visitEval(node, context);
      case "Substitute":
        return this.visitSubstitution(node);
      case "FileTest":
        return this.noteOpening([node.operand]);
      case "Builtin":
        if (OPENS.test(node.name)) this.noteOpening(node.args);
        if (node.name === "open" && node.args.length > 1 && !this.writesFile(node)) {
          const path = this.sketcher.sketch(node.args.at(-1)!).replace(/^\s*<\s*/, "");
          scan.reads.push({ ...site, path });
        }
        if (isUnsupported(node.name)) scan.unsupported.push({ ...site, name: node.name });
        if (OPENS_SOCKET.test(node.name)) scan.sockets.push({ ...site, name: node.name });
        if (node.name === "dbmopen")
          for (const name of ["AnyDBM_File.pm", "SDBM_File.pm"])
            scan.loads.push({ ...site, name, sub: context.sub });
        return;
      case "Call":
        return this.visitCall(site, node, context);
      case "MethodCall":
        if (!isPathFunction(calledName(node))) this.noteOpening([node.invocant, ...node.args]);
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
        return this.visitUse(node);
    }
  }

  private visitSubstitution(node: P.Substitute): void {
    for (const target of itemsOf(node.target ? [node.target] : [])) {
      if (target.type === "Assign") this.sketcher.noteAssignment(target);
      this.noted.add(target);
    }
    this.sketcher.noteEdit(node);
  }

  private visitUse({ module, version, args, pragmas }: P.Use): void {
    if (module === undefined) return;
    if (version !== undefined) this.scan.methods.add("VERSION");
    const items = itemsOf(args);
    const names = [module];
    // The condition may be true where the program runs.
    if (module === "if") names.push(...items.slice(1, 2).flatMap(stringsIn));
    if (module === "parent" || module === "base") {
      const classes = items.flatMap(stringsIn);
      if (classes[0] !== "-norequire") names.push(...classes);
    }
    this.scan.uses.push(...names.map((name) => `${asPath(name)}.pm`));
    if (module !== "constant") return;
    const pairs = items[0]?.type === "AnonHash" ? itemsOf(items[0].items) : items.slice(0, 2);
    for (let at = 0; at + 1 < pairs.length; at += 2)
      for (const name of stringsIn(pairs[at]))
        this.sketcher.noteConstant(`${pragmas.package}::${name}`, pairs[at + 1]);
  }

  private noteName(text: string, { isListed }: Context): void {
    if (text.length > LONGEST_NAME) return;
    if (MODULE_NAME.test(text))
      return void this.scan[isListed || /\W/.test(text) ? "moduleNames" : "words"].add(text);
    const prefix = NAME_WITH_GAP.exec(text)?.[1];
    if (prefix !== undefined) this.scan.prefixes.add(asPath(prefix));
    const suffix = /^\0::(?:([A-Z]\w*)|\0)/.exec(text);
    if (suffix !== null) this.scan.suffixes.add(suffix[1] ?? "");
  }

  private noteSketch(site: Site, node: P.Expression, context: Context): void {
    const sketch = this.sketcher.sketch(node);
    // The two-argument `open` has its mode before the path.
    const path = sketch.replace(/^\s*<\s*/, "");
    if (isAnchored(path))
      this.scan.paths.push({ ...site, path: this.placed(path), use: context.use });
    else if (!context.isSymbol) this.noteName(sketch, context);
    this.noteCode(node, sketch, context);
  }

  private noteOpening(operands: readonly P.Expression[]): void {
    const self = this.unit.kind === "main" ? [OWN_FILE, SCRIPT_FILE] : [OWN_FILE];
    this.scan.readsOwnFile ||= itemsOf(operands).some((operand) =>
      self.includes(this.sketcher.sketch(operand).replace(/^\s*<\s*/, "")),
    );
  }

  /** An anchored sketch, as a path from the script's folder or from where the unit says it is. */
  private placed(sketch: string): string {
    const isOfScript = sketch[0] === SCRIPT_FILE || this.unit.kind === "main";
    // What follows the anchor starts from the file itself, for which `-` stands.
    const fromFolder = posix.normalize(`-${sketch.slice(1)}`);
    if (isOfScript) return `${SCRIPT_FOLDER}/${fromFolder}`;
    return posix.join(posix.dirname(this.unit.file), fromFolder).replace(/^(?!\.{0,2}\/)/, "./");
  }

  private visitCall(site: Site, { callee, args, overrides }: P.Call, context: Context): void {
    const name = callee.type === "Global" ? callee.name : undefined;
    const ownName = name?.replace(/.*::/, "") ?? "";
    if (overrides === "require" && args.length === 1) this.noteLoad(site, args[0], context);
    else if (LOADER_NAME.test(ownName) && args.length > 0)
      this.scan.loaderCalls.push({
        ...site,
        callee: name!,
        operand: this.sketcher.sketch(args[0]),
      });
    if (!isPathFunction(ownName) && !/^(?:basename|fileparse)$/.test(ownName))
      this.noteOpening(args);
    if (name === "JS::import" && args[0]?.type === "String")
      this.scan.javaScript.push(args[0].value);
    if (LOADS_C.test(name ?? "") && !site.isGuarded && !context.isInSub) this.scan.loadsC = true;
  }

  private visitEval(node: P.EvalString, context: Context): void {
    if (isVersionIdiom(node)) return;
    this.noteCode(node, this.sketcher.sketch(node.source), context);
  }

  /** Notes a string that loads a module, should it be evaluated, there or after being passed on. */
  private noteCode(node: P.Node, code: string, { sub }: Context): void {
    const prefix = LOADS_BY_VALUE.exec(code)?.[1].replaceAll("::", "/");
    const last = this.codeLoads.at(-1)?.node;
    if (prefix === undefined || (last && last.start <= node.start && node.end <= last.end)) return;
    this.codeLoads.push({ node, isGuarded: true, name: undefined, prefix, sub });
  }

  private visitAssignment(node: P.Assign): void {
    const { target, value } = node;
    if (!this.noted.has(node)) this.sketcher.noteAssignment(node);
    const list = target.type === "Local" ? target.target : target;
    if (list.type === "Global" && list.name === "main::ARGV") this.noteOpening([value]);
    const assigned = target.type === "Declaration" ? target.target : target;
    if (assigned.type === "Glob") this.scan.declaredNames.push(assigned.name);
    if (assigned.type !== "Global" || !/::EXPORT(?:_OK)?$/.test(assigned.name)) return;
    const prefix = assigned.name.replace(/\w+$/, "");
    for (const name of stringsIn(value))
      this.scan.declaredNames.push(prefix + name.replace(/^&/, ""));
  }

  private noteLoad(site: Site, operand: P.Expression, { sub }: Context): void {
    const sketch = this.sketcher.sketch(operand);
    const isPath = isAnchored(sketch);
    const [start, ...unknown] = (isPath ? this.placed(sketch) : sketch).split(UNKNOWN);
    // A variable may have been changed since, most often from a module's name to that of its file.
    const isKnown = unknown.length === 0 && (isPath || !this.sketcher.isGuess);
    const prefix = isKnown ? start : asPath(start);
    this.scan.loads.push({ ...site, name: isKnown ? start : undefined, prefix, sub });
  }
}

const scans = new WeakMap<P.Program, Scan>();

/** For a file that has been parsed, but perhaps not lowered. */
export function scanTree(ast: P.Program, unit: Pick<CompiledUnit, "file" | "kind">): Scan {
  if (!scans.has(ast)) {
    const scanner = new Scanner(ast, unit);
    scanner.walk();
    const needs = needsOf(ast);
    if (needs.compiler) scanner.scan.loads.push(...scanner.codeLoads);
    scans.set(ast, { ...scanner.scan, needs });
  }
  return scans.get(ast)!;
}

export function scanUnit(unit: CompiledUnit): Scan {
  return scanTree(unit.ast, unit);
}
