// What the playground's page and its worker say to each other. A worker does one job, and is ended.
import type { Inspection, Span } from "../inspect/inspection.ts";

/** The program's name in messages. */
export const PROGRAM_FILE = "main.pl";

/** The library's archive is served in parts of this size, so that only what is used is fetched. */
export const PART_SIZE = 1 << 16;

export interface Job {
  /** Compiling alone still runs `use` and BEGIN. */
  kind: "compile" | "run";
  source: string;
}

export interface Fault extends Span {
  message: string;
}

export type Report =
  | { kind: "output"; stream: "stdout" | "stderr"; text: string }
  | { kind: "compiled"; inspection: Inspection }
  | { kind: "syntax"; faults: Fault[] }
  | { kind: "ended"; status: number };
