// The `Unit` for code that has just been parsed. Its steps have run already.
import {
  type Code,
  type Counted,
  type DefinitionOptions,
  type Glob,
  globNamed,
  type RegionDescription,
  type SubBody,
} from "../../runtime/index.ts";
import type { Subject } from "../lower/index.ts";
import type * as P from "../parse/ast.ts";
import type { Compilation } from "./compilation.ts";

export class LinkingUnit {
  private next = 0;

  constructor(
    private readonly compilation: Compilation,
    /** What each call that makes a variable or gives a body stands for. */
    private readonly subjects: readonly Subject[],
  ) {}

  region(
    firstLine: number,
    lastLine: number,
    description: RegionDescription,
  ): (line: number) => void {
    return this.compilation.unit.region(firstLine, lastLine, description);
  }

  glob(name: string): Glob {
    return this.compilation.globs.get(name) ?? globNamed(name);
  }

  scalar(): Counted {
    return this.compilation.variable(this.subjects[this.next++] as P.Variable);
  }

  array(): Counted {
    return this.scalar();
  }

  hash(): Counted {
    return this.scalar();
  }

  code(): Counted {
    return this.scalar();
  }

  /** Gives a definition its real body, unless compile-time code has given it another. */
  sub(_target: string | Code, body: SubBody, options?: DefinitionOptions): void {
    const { code, provisional } = this.compilation.definitions.get(this.subjects[this.next++])!;
    if (code.body !== provisional) return;
    code.body = body;
    if (options?.copiesArguments) code.traits = { ...code.traits, copiesArguments: true };
  }

  format(name: string, body: SubBody): void {
    this.sub(name, body);
  }

  phase(kind: string, body: SubBody): void {
    this.sub(kind, body);
  }

  package(): void {}
  declare(): void {}
  use(): void {}
  no(): void {}
  begin(): void {}
}
