// Makes the tree of a unit again, from the record of its parse.
import { Unit } from "../../runtime/index.ts";
import { base64Reader, readArchive } from "../../runtime/host/tree/archive.ts";
import { CompilingHost } from "../compile/host.ts";
import { ParseRecord } from "../compile/parse-record.ts";
import type { Answer, Channel, Key } from "../compile/protocol.ts";
import { surroundingsOf } from "../compile/surroundings.ts";
import { CompileError } from "../diagnostics/diagnostic.ts";
import type { Root } from "../lower/index.ts";
import type * as P from "../parse/ast.ts";
import { parse } from "../parse/index.ts";
import { forEachChild } from "../parse/walk.ts";

export type Sub = P.AnonSub | P.SubDefinition;

export interface Tree {
  /** Absent if the unit is still being compiled, or failed to compile. */
  program: P.Program | undefined;
  /** By offset. */
  subs: Map<number, Sub>;
}

/** Thrown to stop the parser where the record ends. */
const END_OF_RECORD = Symbol();

const unpacked = new Map<string, ParseRecord>();
const trees = new WeakMap<ParseRecord, Tree>();

/** Undoes src/link/deparsing.ts. */
function unpack(packed: string): ParseRecord {
  const [file] = readArchive(base64Reader(packed));
  const { request, answers, outcomes } = JSON.parse(new TextDecoder().decode(file.read()));
  return Object.assign(new ParseRecord(request, new Unit()), { answers, outcomes });
}

export function recordOf(source: object | string): ParseRecord {
  if (typeof source !== "string") return source as ParseRecord;
  if (!unpacked.has(source)) unpacked.set(source, unpack(source));
  return unpacked.get(source)!;
}

function playback({ answers, outcomes }: ParseRecord): Channel {
  const latest = new Map<string, Answer>();
  let [actions, taken] = [0, 0];
  return {
    ask(question) {
      for (; taken < answers.length && answers[taken][0] <= actions; taken++)
        latest.set(JSON.stringify(answers[taken][1]), answers[taken][2]);
      return latest.get(JSON.stringify(question)) ?? null;
    },
    perform(action) {
      if (actions === outcomes.length) throw END_OF_RECORD;
      const outcome = outcomes[actions++];
      if (outcome !== null) return outcome;
      // A `use` or BEGIN that has not come to its end has changed nothing.
      if (action.kind === "use" || action.kind === "begin")
        return { ...action.place, filtered: false };
      return action.kind === "endScope" ? {} : null;
    },
  };
}

function subsIn(roots: P.Node[]): Map<number, Sub> {
  const subs = new Map<number, Sub>();
  for (let node; (node = roots.pop()) !== undefined;) {
    if (node.type === "AnonSub" || node.type === "SubDefinition") subs.set(node.start, node);
    forEachChild(node, (child) => roots.push(child));
  }
  return subs;
}

export function treeOf(record: ParseRecord): Tree {
  const known = trees.get(record);
  if (known !== undefined) return known;
  const { request, unit } = record;
  const parts = new Map<Key, Root>();
  const host = new CompilingHost(playback(record), parts, request.file);
  try {
    const program = parse(request.source, { ...surroundingsOf(request, unit), host });
    const tree = { program, subs: subsIn([program]) };
    trees.set(record, tree);
    return tree;
  } catch (error) {
    if (error !== END_OF_RECORD && !(error instanceof CompileError)) throw error;
    return { program: undefined, subs: subsIn([...parts.values()]) };
  }
}
