/** `qr//` objects. */
import {
  BareRegex,
  currentPackage,
  magicCell,
  type PerlString,
  pragmasAt,
  Referent,
  type ReferentKind,
  release,
  retain,
  type Scalar,
  ScalarRef,
  stashNamed,
  temporary,
  type Value,
} from "../core/index.ts";
import { matches } from "./operators.ts";
import type { Pattern } from "./pattern.ts";

/** The value is not counted, so it keeps the pattern's code blocks for good. */
function bareRegex(pattern: Pattern): BareRegex {
  pattern.blocks?.forEach((block) => retain(block.code));
  return new BareRegex(pattern.toPerlString(), pattern);
}

export class Regex extends Referent {
  /** Undefined once something else has been assigned to `$$regex`. */
  pattern: Pattern | undefined;
  private assigned: Value = undefined;
  private cell: Scalar | undefined = undefined;

  constructor(pattern: Pattern) {
    super();
    this.pattern = pattern;
    pattern.blocks?.forEach((block) => retain(block.code));
  }

  kind(): ReferentKind {
    return this.pattern === undefined ? "SCALAR" : "REGEXP";
  }

  releaseContents(): void {
    this.pattern?.blocks?.forEach((block) => release(block.code));
    release(this.assigned);
  }

  /** Undefined where it stringifies as any other reference does. */
  toPerlString(): PerlString | undefined {
    return this.pattern?.toPerlString();
  }

  /** For `~~`, which must not bring the engine into a bundle that has no patterns. */
  matches(subject: Value): boolean {
    return matches(subject, this.pattern!);
  }

  /** `$$regex` */
  asCell(): Scalar {
    if (this.cell !== undefined) return this.cell;
    this.cell = magicCell({
      get: () => (this.pattern ? bareRegex(this.pattern) : this.assigned),
      set: (value) => {
        retain(value);
        this.releaseContents();
        this.pattern = undefined;
        this.assigned = value;
      },
    });
    this.cell.extend().reference = this as Referent as ScalarRef;
    return this.cell;
  }
}

/** The pattern of a `qr//` object, whatever its class. */
export function patternOf(value: Value): Pattern | undefined {
  if (value instanceof Regex) return value.pattern;
  const bare = value instanceof ScalarRef ? value.cell.raw : value;
  return bare instanceof BareRegex ? (bare.pattern as Pattern) : undefined;
}

export function qr(pattern: Pattern): Regex {
  if (pattern.standsForLast) {
    pattern = pattern.copy();
    pattern.standsForLast = false;
  }
  if (pattern.blocks !== undefined) pattern.blocks = pattern.blocks.map((block) => block.asSub());
  pattern.packageName ??= currentPackage();
  pattern.namingPlace ??= pragmasAt();
  const regex = temporary(new Regex(pattern));
  regex.stash = stashNamed("Regexp");
  return regex;
}
