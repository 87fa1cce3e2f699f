// A built program can deparse a sub only if it carries the record of that sub's parse.
import type { CompiledUnit } from "../compile/index.ts";
import { makeArchive } from "../library/write-archive.ts";
import type { Scan } from "./scan.ts";
import type { ParsedFile } from "./session.ts";

/** As a module's name, and as the option of Data::Dumper and Storable. */
function mentionsDeparse({ globals, methods, strings, uses, loads }: Scan): boolean {
  const names = [...globals, ...methods, ...strings, ...uses, ...loads.map(({ name }) => name)];
  return names.some((name) => /\bDeparse\b/.test(name ?? ""));
}

/** src/deparse/tree.ts reads this. */
function packedRecord({ record, ast }: CompiledUnit): string {
  const { request, answers, outcomes } = record;
  const isFiltered = ast.source !== request.source;
  const source = isFiltered ? request.source : request.source.slice(0, ast.data?.offset);
  const text = JSON.stringify({ request: { ...request, source }, answers, outcomes });
  const files = new Map([["record", Buffer.from(text)]]);
  const options = { codec: "deflate", blockSize: Infinity, compressesIndex: false } as const;
  return makeArchive(files, options).toString("base64");
}

/**
 * Puts the records into the code of the files that may need them, and says whether there are any. Where
 * only a library can deparse, what it is given will be the project's own subs.
 */
export function carryRecords(
  files: readonly ParsedFile[],
  isOwn: (file: string) => boolean,
): boolean {
  const own = files.filter(({ file }) => isOwn(file));
  const isAsked = own.some(({ scan }) => mentionsDeparse(scan));
  if (!isAsked && !files.some(({ scan }) => scan.methods.has("coderef2text"))) return false;
  for (const { unit } of isAsked ? files : own)
    if (unit !== undefined) unit.lowered = unit.lowerWithRecord(packedRecord(unit));
  return true;
}
