// What passes between the front end, which parses and lowers, and the running program. All of it is
// plain data, so that the compile cache can keep it and go through it again without the front end.
import type { DefinitionOptions, StepOutcome, UnitBody } from "../../runtime/index.ts";
import type { ClassOptions } from "../../runtime/program/classes.ts";
import type { KnownSub } from "../analyze/facts.ts";
import type { ClassChange } from "../parse/ast.ts";
import type { SubInfo } from "../parse/host.ts";

/** Names a variable or a part of a unit by where it starts: `$count@120`, `SubDefinition@88`. */
export type Key = string;

export const PROGRAM: Key = "Program@0";

export type Question =
  | [
      kind: "sub" | "declared" | "package" | "class" | "native" | "handle" | "arguments",
      name: string,
    ]
  | [kind: "character", name: string, place: Place]
  | [kind: "constant", name: string]
  | [kind: "field", className: string, key: string]
  | [kind: "imported" | "global", name: string, sigil: "$" | "@" | "%"]
  | [kind: "warning", category: string, bits: string | null, byDefault: boolean];

export type Answer = boolean | string | SubInfo | number[] | null;

/** A line of the source, with the pragmas in force there. */
export interface Place extends StepOutcome {
  /** Absent where it is the unit's own, as a string eval's differs from one time to the next. */
  file?: string;
  package: string;
  line: number;
}

/** A string, a finite number, flagged text or a v-string. */
export type Literal = string | number | { chars: string; utf8: boolean; written?: string };

/** A sub's full name, or the variable of a lexical sub. */
export type SubTarget = string | { variable: Key };

export type Action =
  | { kind: "package"; name: string; version?: string }
  | { kind: "class"; place: Place; name: string; options: ClassOptions }
  | { kind: "member"; place: Place; name: string; change: ClassChange; body?: Key }
  | { kind: "global"; sigil: string; name: string }
  | { kind: "declare"; place: Place; target: SubTarget; options: DefinitionOptions }
  | { kind: "sub"; place: Place; body: Key; target: SubTarget; options: DefinitionOptions }
  | { kind: "format"; body: Key; name: string }
  | { kind: "phase"; place: Place; body: Key; phase: string }
  | { kind: "begin"; place: Place; body: Key }
  | {
      kind: "use";
      place: Place;
      negated: boolean;
      module?: string;
      version?: Literal;
      /** Absent for `use Module ()`. A key names the code that gives the list. */
      list?: Literal[] | Key;
    }
  | { kind: "endScope"; place: Place; watchers: number }
  | { kind: "filter"; source: string }
  | { kind: "warn"; message: string; category: string; bits?: string };

/** The full names that compile-time code deleted from the current package. */
export interface Deletions {
  deleted?: string[];
}

export type Outcome = (StepOutcome & Deletions & { filtered: boolean }) | Deletions | string | null;

/** The running program, as the parser sees it. */
export interface Channel {
  ask(question: Question): Answer;
  perform(action: Action): Outcome;
}

/** An earlier parse of the unit, which can be gone through again from the start of a sub. */
export interface Recording {
  /** `actions` came before the sub. Undefined if that cannot be done. */
  resume(sub: Key, actions: number): { place: Place; channel: Channel } | undefined;
}

/** The JavaScript for a unit's main code, or for one part of the unit. */
export interface Piece {
  /** The body of a function of `runtime`. */
  code: string;
  /** What that function gave. Being a function, it is not stored. */
  body?: UnitBody;
  /** What each call of the unit that makes a variable or gives a body stands for. */
  subjects: Key[];
  /** What the code relies on of the subs that it calls. */
  assumptions: [name: string, sub: KnownSub][];
  /** The variables of an eval's caller that its named subs keep. */
  pinned: Key[];
  /** The globs of the subs that are left until they are called. */
  globs: string[];
  /** Set if compiling it warned, as it must do each time. */
  isTransient?: boolean;
}

/** The text after `__DATA__`. `source` is given where it is not that of the file. */
export interface DataSection {
  package: string;
  offset: number;
  utf8: boolean;
  source?: string;
}
