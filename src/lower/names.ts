// JavaScript names for Perl's variables, and for what a unit declares at its top.
import type * as J from "estree";
import type { RuntimeName } from "../operations/runtime.ts";
import type * as P from "../parse/ast.ts";
import * as b from "./builders.ts";

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new null
  package private protected public return static super switch this throw true try typeof var void
  while with yield undefined NaN Infinity async of args want unit runtime`.split(/\s+/),
);

/** The names that lowering makes up: temporaries, scope markers and the like. */
const INVENTED = /^(?:saved\d*|(?:at|scope|outer|point|error|resume|operands)\d*)$/;

export function isReserved(name: string): boolean {
  return RESERVED.has(name) || INVENTED.test(name);
}

export function asIdentifier(name: string): string {
  const clean = /^[\w$]+$/.test(name) ? name : name.replace(/[^\p{ID_Continue}$]/gu, "_");
  return /^[\p{ID_Start}_$]/u.test(clean) ? clean : `_${clean}`;
}

/** A scalar keeps its `$`, which tells it from the array or hash of the same name. */
export function preferredName({ sigil, name }: P.Variable): string {
  return asIdentifier(sigil === "$" ? `$${name}` : name);
}

function unique(name: string, isTaken: (candidate: string) => boolean, from: number = 2): string {
  if (!isTaken(name) && !isReserved(name)) return name;
  const stem = isReserved(name) || /\d$/.test(name) ? `${name}_` : name;
  if (stem !== name && !isTaken(stem)) return stem;
  for (let number = from; ; number++) if (!isTaken(stem + number)) return stem + number;
}

export class Names {
  /** What is imported from the runtime, by its exported name. */
  readonly imports = new Map<RuntimeName, J.Identifier>();
  private readonly inSight = new Set<string>();
  private readonly order: { name: string; preferred: string }[] = [];
  private readonly namesakes = new Map<string, number>();
  private readonly everUsed = new Set<string>();
  private readonly temporaries = new Map<string, J.Identifier>();
  private readonly hoisted = new Map<J.Identifier, string | undefined>();
  private readonly functions: J.Identifier[] = [];

  /** A name for a variable. It hides no other, so Perl's scoping rules need not be JavaScript's. */
  local(preferred: string): string {
    // Starting from the count of namesakes keeps a long run of them from taking quadratic time.
    const namesakes = this.namesakes.get(preferred) ?? 0;
    this.namesakes.set(preferred, namesakes + 1);
    const name = unique(
      preferred,
      (candidate) => this.inSight.has(candidate),
      Math.max(namesakes + 1, 2),
    );
    this.inSight.add(name);
    this.order.push({ name, preferred });
    this.everUsed.add(name);
    return name;
  }

  /** A function's own name is in sight within it, and must hide nothing. So it gives way to all others. */
  ofFunction(preferred: string): J.Identifier {
    const identifier = b.id(asIdentifier(preferred));
    this.functions.push(identifier);
    return identifier;
  }

  mark(): number {
    return this.order.length;
  }

  /** Frees the names given out since `mark`. */
  release(mark: number): void {
    while (this.order.length > mark) {
      const { name, preferred } = this.order.pop()!;
      this.inSight.delete(name);
      this.namesakes.set(preferred, this.namesakes.get(preferred)! - 1);
    }
  }

  /** A temporary of a function. A callback has its own, so the same name serves in all of them. */
  temporary(name: string, index: number): J.Identifier {
    const key = index === 0 ? name : `${name}${index + 1}`;
    if (!this.temporaries.has(key)) this.temporaries.set(key, b.id(key));
    return this.temporaries.get(key)!;
  }

  runtime(name: RuntimeName): J.Identifier {
    let identifier = this.imports.get(name);
    if (identifier === undefined) this.imports.set(name, (identifier = b.id(name)));
    return identifier;
  }

  /** A name for the top of the unit. All its uses share the node, so `finish` can rename it. */
  topLevel(preferred: string, kind?: string): J.Identifier {
    const identifier = b.id(asIdentifier(preferred));
    this.hoisted.set(identifier, kind);
    return identifier;
  }

  /** Perl's names win: whatever else would clash with one gives way. */
  finish(): void {
    const counts = new Map<string, number>();
    for (const identifier of [
      ...this.imports.values(),
      ...this.temporaries.values(),
      ...this.hoisted.keys(),
    ]) {
      const isTaken = this.everUsed.has(identifier.name) || isReserved(identifier.name);
      if (isTaken) identifier.name += this.hoisted.get(identifier) ?? "";
      const count = (counts.get(identifier.name) ?? 0) + 1;
      counts.set(identifier.name, count);
      identifier.name = unique(
        identifier.name,
        (name) => this.everUsed.has(name),
        Math.max(count, 2),
      );
      this.everUsed.add(identifier.name);
    }
    for (const identifier of this.functions)
      while (isReserved(identifier.name) || this.everUsed.has(identifier.name))
        identifier.name += "_";
  }
}
