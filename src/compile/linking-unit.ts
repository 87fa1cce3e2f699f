// The `Unit` for code that has just been parsed. Its steps have run already.
import type {
  At,
  Code,
  Counted,
  Glob,
  RegionDescription,
  SubBody,
  Value,
} from "../../runtime/index.ts";
import type { CompileTime } from "./compile-time.ts";
import type { Key } from "./protocol.ts";

export class LinkingUnit {
  readonly isLinking = true;
  private next = 0;

  constructor(
    private readonly compileTime: CompileTime,
    /** What each call that makes a variable or gives a body stands for. */
    private readonly subjects: readonly Key[],
  ) {}

  get record(): object {
    return this.compileTime.record;
  }

  region(firstLine: number, lastLine: number, description: RegionDescription): At {
    return this.compileTime.unit.region(firstLine, lastLine, description);
  }

  countReferences(): void {
    this.compileTime.unit.countReferences();
  }

  glob(name: string, generation?: number): Glob {
    return this.compileTime.glob(name, generation);
  }

  constant(name: string): Value {
    return this.compileTime.constant(name);
  }

  scalar(): Counted {
    return this.compileTime.variable(this.subjects[this.next++]);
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
  sub(_target: string | Code, body: SubBody): void {
    const { code, provisional } = this.compileTime.definitions.get(this.subjects[this.next++])!;
    if (code.body === provisional) code.body = body;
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
  endScope(): void {}
}
