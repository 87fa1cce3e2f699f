// The parts of a program, and what each asks for.
import type { DataFile } from "./data-files.ts";
import type { Explored } from "./explorer.ts";
import { topLevelOf } from "./guesses.ts";
import { sizeOfFile } from "./search-path.ts";

export interface Want {
  name: string;
  /** What asks for it. Undefined for the command line. */
  by: Member | undefined;
  /** The package that requires it. */
  start?: string;
  /** Whether it is only a guess that the program loads this. */
  isGuess?: boolean;
}

/** A module or file that is part of the program. */
export interface Member extends Want, Explored {
  /** How many optional loads lie between the entry and it. */
  level: number;
  /** Whether it is the user's, rather than installed. */
  isOwn: boolean;
  data: DataFile[];
}

/** Modules that are carried together or not at all. */
export interface Group {
  wants: Want[];
  level: number;
}

export function sizeOf(files: readonly DataFile[]): number {
  return files.reduce((sum, { path }) => sum + (sizeOfFile(path) ?? 0), 0);
}

/** Sorts what one member may load into what it must have and what it can do without. */
export class Needs {
  readonly certain: Want[] = [];

  constructor(
    private readonly member: Member,
    private readonly optional: Group[],
  ) {}

  /** Nothing is optional to the user's own code, nor within one top-level namespace. */
  add(wants: readonly Want[], isOptional: boolean = false): void {
    const { name, level, isOwn } = this.member;
    const isCertain = (want: Want): boolean =>
      !isOptional || isOwn || topLevelOf(want.name) === topLevelOf(name);
    const others = wants.filter((want) => !isCertain(want));
    this.certain.push(...wants.filter(isCertain));
    if (others.length > 0) this.optional.push({ wants: others, level: level + 1 });
  }
}
