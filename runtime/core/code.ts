import { callUndefined } from "./call.ts";
import { type Counted, Referent, type ReferentKind } from "./counted.ts";
import { fail } from "./errors.ts";
import type { Frame } from "./frame.ts";
import type { Glob } from "./glob.ts";
import { release } from "./lifetime.ts";
import type { ParameterList } from "./parameters.ts";
import { type DirectSub, type Shortcut, shortcutFor } from "./shortcuts.ts";
import { state } from "./state.ts";
import type { Slot, Want } from "./values.ts";

/**
 * A value, or a new JS array of them; the call fits either to its context, so in scalar context a
 * list gives its last value. Only lvalue subs return cells.
 */
export type Returned = Slot | Slot[] | TailCall | void;

export interface SubBody {
  (args: Frame, want: Want): Returned;
  /** Set if it takes its first arguments as JavaScript's own: see parameters.ts. */
  parameters?: ParameterList;
}

/** What a body returns to `goto &sub`. */
export class TailCall {
  readonly code: Code;

  constructor(code: Code) {
    this.code = code;
  }
}

/** What is fixed when a sub is compiled. Closures of one `sub` expression share it. */
export interface SubTraits {
  readonly lvalue?: boolean;
  /** Written in TypeScript. Like an XS sub, it is hidden from `caller`. */
  readonly native?: boolean;
  /** It never writes to or keeps an alias of its arguments, so a native one may be given values. */
  readonly copiesArguments?: boolean;
  /** Made by `use constant`, or a `()` sub with a constant body. */
  readonly constant?: boolean;
  readonly method?: boolean;
  /** A `method` of a class, whose `$self` does not count among its arguments. */
  readonly hasInvocant?: boolean;
  readonly format?: boolean;
  /** It has the attribute `const`: evaluating its `sub` runs it, and gives a constant. */
  readonly isFrozen?: boolean;
  /** Given only a hash, it does nothing but return the value of this key. */
  readonly field?: string;
  /** It does nothing but return this, whatever it is given. */
  readonly result?: string | number;
  readonly direct?: DirectSub;
  /** The position of its definition. */
  readonly position?: number;
  /** For B::Deparse: the record of its unit's parse, packed in a built program, and its offset there. */
  readonly source?: readonly [record: object | string, offset: number];
}

export const NO_TRAITS: SubTraits = {};

export class Code extends Referent {
  private currentBody: SubBody;
  /** `body.parameters`, where a call finds it quickly. */
  parameters: ParameterList | undefined;
  packageName: string;
  name: string;
  /** The glob that it was declared in. */
  glob: Glob | undefined;
  prototype: string | undefined;
  private currentTraits: SubTraits;
  /** The variables that it closes over and owns. */
  captures: Counted[] | undefined;
  /** What a call needs of `traits`, which come in too many shapes for V8 to read quickly. */
  shortcut: Shortcut | undefined;
  isLvalue: boolean;
  /** How many calls of it are running. */
  depth: number;

  /** Without a body, the sub is only declared. */
  constructor(body: SubBody | undefined, packageName: string, name: string, glob?: Glob) {
    super();
    this.owners = 1;
    this.stash = undefined;
    this.identity = undefined;
    this.currentBody = body ?? callUndefined;
    this.parameters = body?.parameters;
    this.packageName = packageName;
    this.name = name;
    this.glob = glob;
    this.prototype = undefined;
    this.currentTraits = NO_TRAITS;
    this.captures = undefined;
    this.shortcut = undefined;
    this.isLvalue = false;
    this.depth = 0;
    state.subGeneration = (state.subGeneration + 1) & 0x3fffffff;
  }

  get body(): SubBody {
    return this.currentBody;
  }

  set body(body: SubBody) {
    this.currentBody = body;
    this.parameters = body.parameters;
  }

  kind(): ReferentKind {
    return this.traits.format ? "FORMAT" : "CODE";
  }

  releaseContents(): void {
    const captures = this.captures;
    this.captures = undefined;
    captures?.forEach(release);
  }

  get isDefined(): boolean {
    return this.body !== callUndefined;
  }

  /** The name that `caller` gives. A lexical sub has no package. */
  get fullName(): string {
    return this.packageName === "" ? this.name : `${this.packageName}::${this.name}`;
  }

  get traits(): SubTraits {
    return this.currentTraits;
  }

  set traits(traits: SubTraits) {
    this.currentTraits = traits;
    this.shortcut = shortcutFor(traits);
    this.isLvalue = traits.lvalue === true;
  }

  /** `undef &name` */
  undefine(): void {
    this.body = callUndefined;
    this.prototype = undefined;
    this.traits = NO_TRAITS;
    this.releaseContents();
  }
}

/** What a glob's FORMAT slot holds. Only `write` can run it. */
export class Format extends Code {
  readonly lines: Code;

  constructor(lines: Code) {
    super(() => fail("Not a CODE reference"), lines.packageName, lines.name, lines.glob);
    this.traits = lines.traits;
    this.lines = lines;
  }
}
