// The names in a template of evals are compiled as markers, which each eval replaces with its own.
import * as runtime from "../../runtime/index.ts";
import type { CodeWithGaps } from "../compile/eval-names.ts";
import type { Channel } from "../compile/protocol.ts";
import { type Exchange, Recorder } from "./transcript.ts";

/** How each marker starts. A digit and an underscore follow. */
export const MARKER = "Marked_name";
export const MOST_MARKERS = 10;

export function marker(index: number): string {
  return `${MARKER}${index}_`;
}

/** Gives some plain data with the names in the place of its markers. */
export type Filler<T> = (names: readonly string[]) => T;

function textFiller(text: string): Filler<string> | undefined {
  const [first, ...parts] = text.split(MARKER);
  if (parts.length === 0) return undefined;
  const indexes = parts.map((part) => Number(part[0]));
  const rests = parts.map((part) => part.slice(2));
  return (names) => {
    let filled = first;
    for (let at = 0; at < rests.length; at++) filled += names[indexes[at]] + rests[at];
    return filled;
  };
}

/** Undefined for data that has no marker. */
function fillerIfMarked(data: unknown): Filler<unknown> | undefined {
  if (typeof data === "string") return textFiller(data);
  if (typeof data !== "object" || data === null) return undefined;
  const keys = Object.keys(data).map((key) => (Array.isArray(data) ? Number(key) : key));
  const marked = keys
    .map((key) => ({ key, fill: fillerIfMarked(data[key as never]) }))
    .filter(({ fill }) => fill !== undefined);
  if (marked.length === 0) return undefined;
  return (names) => {
    const copy = Array.isArray(data) ? data.slice() : { ...data };
    for (const { key, fill } of marked) (copy as Record<string, unknown>)[key] = fill!(names);
    return copy;
  };
}

export function fillerOf<T>(data: T): Filler<T> {
  return (fillerIfMarked(data) as Filler<T> | undefined) ?? ((): T => data);
}

/** What a parse with markers throws when it strays from the parse with names. */
export class Strayed extends Error {}

/** Serves a parse with markers from the transcript of one with names. Nothing is done again. */
export function markedChannel(transcript: Exchange[], names: readonly string[]): Channel {
  const stray = (): never => {
    throw new Strayed();
  };
  const past = new Recorder(transcript, { ask: stray, perform: stray });
  let position = 0;
  return {
    ask(question) {
      const answer = past.ask(fillerOf(question)(names));
      return answer === undefined ? stray() : answer;
    },
    perform: (action) =>
      action.kind === transcript[position++].action?.kind ? past.perform(action) : stray(),
  };
}

export function bodyFiller({ code, gaps }: CodeWithGaps): Filler<runtime.UnitBody> {
  const withStrings = new Function("runtime", code)(runtime) as Filler<runtime.UnitBody>;
  const fill = fillerOf(gaps);
  return (names) => withStrings(fill(names));
}
