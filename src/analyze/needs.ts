// What a unit needs of the runtime and of whoever starts it: one record, made from its tree alone.
import { builtinNamed } from "../operations/builtins.ts";
import type * as P from "../parse/ast.ts";
import { forEachChild } from "../parse/walk.ts";
import { type CallGraph, callGraphOf, mayRecurse } from "./recursion.ts";

export interface Needs {
  /** It could notice when something is freed. */
  counting: boolean;
  /** It has a loop, and so may run for long. */
  loops: boolean;
  /** It may handle a signal from another process. */
  signals: boolean;
  /** It compiles Perl text while it runs. */
  compiler: boolean;
  /** It may load code while it runs. */
  loads: boolean;
  /** DATA is a handle on the whole file, and the text before its marker may be read. */
  textBeforeData: boolean;
  /** The levels of its tree, on which the compiler recurses. */
  nesting: number;
  /** Whether a deep stack is needed depends on these and on those of the program's other units. */
  readonly calls: CallGraph;
}

/** The subs that need no module to be loaded, and can make or notice something that is freed. */
const NOTICING_SUBS = /^(?:CORE|Internals|IO::\w+)::|::weaken$/;
/** `%SIG`, and POSIX's ways to it. */
const SIGNAL_NAMES = /(?:^|::)(?:SIG|sigaction|SIGRT)$/;
/** The keys of `%SIG` whose handlers the runtime calls by itself. */
const OWN_HANDLERS = /^(?:__WARN__|__DIE__|PIPE)$/;
/** A builtin is compiled when it is called as a sub. */
const BUILTIN_AS_SUB = /^CORE::(?!GLOBAL)/;
const LAYER_IN_PERL = /:\s*via\b/;
/** These go only forwards from where a handle is. */
const READS_FORWARDS = /^(?:readline|read|getc|eof|binmode|close)$/;

/** `$VERSION = eval $VERSION` evaluates a numeral, which the runtime does by itself. */
export function isVersionIdiom({ source }: P.EvalString): boolean {
  return source.type === "Global" && /::(?:XS_)?VERSION$/.test(source.name);
}

function isOwnHandler(node: P.Node): boolean {
  return node.type === "Element" && node.key.type === "String" && OWN_HANDLERS.test(node.key.value);
}

function readsForwards(node: P.Node): boolean {
  return node.type === "Readline" || (node.type === "Builtin" && READS_FORWARDS.test(node.name));
}

class UnitNeeds implements Needs {
  counting = false;
  loops = false;
  signals = false;
  compiler = false;
  loads = false;
  textBeforeData = false;
  nesting = 0;

  private readsData = false;
  private graph: CallGraph | undefined;

  constructor(private readonly unit: P.Program) {
    // A level at a time, since chains of operators nest deeper than recursion could follow.
    for (let level: P.Node[] = [unit]; level.length > 0; this.nesting++) {
      const below: P.Node[] = [];
      let parent: P.Node;
      const visit = (child: P.Node): void => {
        this.note(child, parent);
        below.push(child);
      };
      for (parent of level) forEachChild(parent, visit);
      level = below;
    }
    // What follows `__END__` is mostly POD, but `__DATA__` is there to be read by someone.
    this.textBeforeData ||= !this.readsData && unit.data?.marker === "__DATA__";
  }

  /** Made when asked for, as code that is compiled on a deep stack never is. */
  get calls(): CallGraph {
    return (this.graph ??= callGraphOf(this.unit));
  }

  private note(node: P.Node, parent: P.Node): void {
    switch (node.type) {
      // It may be used as a name.
      case "String":
        this.signals ||= SIGNAL_NAMES.test(node.value);
        this.loads ||= BUILTIN_AS_SUB.test(node.value) || LAYER_IN_PERL.test(node.value);
        break;
      case "Global":
        this.signals ||= SIGNAL_NAMES.test(node.name) && !isOwnHandler(parent);
        this.counting ||= node.sigil === "&" && NOTICING_SUBS.test(node.name);
        this.compiler ||= node.sigil === "&" && BUILTIN_AS_SUB.test(node.name);
        break;
      case "Glob":
        this.signals ||= SIGNAL_NAMES.test(node.name);
        this.loads ||= BUILTIN_AS_SUB.test(node.name);
        if (!node.name.endsWith("::DATA")) break;
        if (readsForwards(parent)) this.readsData = true;
        else this.textBeforeData = true;
        break;
      case "Builtin":
        this.counting ||= builtinNamed(node.name).makesMortal === true;
        break;
      case "While":
      case "For":
      case "Foreach":
        this.loops = true;
        break;
      // Code that is compiled later may do anything.
      case "EvalString":
        this.counting = this.loads = true;
        this.compiler ||= !isVersionIdiom(node);
        break;
      case "Require":
        if (node.operand.type !== "Number" && node.operand.type !== "VString")
          this.counting = this.loads = true;
        break;
      case "DoFile":
        this.counting = this.loads = true;
        break;
      // Under `use re 'eval'`, code in an interpolated pattern is compiled like a string eval.
      case "Match":
      case "Substitute":
      case "QuoteRegex":
      case "Split":
        if (node.visible !== undefined) this.counting = this.compiler = true;
    }
  }
}

const known = new WeakMap<P.Program, Needs>();

export function needsOf(unit: P.Program): Needs {
  if (!known.has(unit)) known.set(unit, new UnitNeeds(unit));
  return known.get(unit)!;
}

/** Only a thread of its own has a deep stack, and gets signals. `units` are all of a program's. */
export function needsOwnThread(units: readonly Needs[]): boolean {
  if (units.some(({ signals, compiler }) => signals || compiler)) return true;
  return mayRecurse(units.map(({ calls }) => calls));
}
