// The order of events in compiling a unit, wherever its code comes from.
import { enterNested, leave, openDataHandle, type SubBody } from "../../runtime/index.ts";
import type { SourceToCompile } from "../../runtime/core/compiler-hook.ts";
import { CompileTime } from "./compile-time.ts";
import { type Channel, type DataSection, type Key, type Piece, PROGRAM } from "./protocol.ts";

/** The front end, or the cache standing in for it. */
export interface Translator {
  /** Goes through the unit, running its `use` and BEGIN on the way. */
  parse(channel: Channel): DataSection | undefined;
  translate(key: Key): Piece;
}

/** Compiles a unit and gives its main code. With `defersMain`, that is lowered only when it is run. */
export function compileUnit(
  request: SourceToCompile,
  translatorFor: (compileTime: CompileTime) => Translator,
  defersMain: boolean = false,
): SubBody {
  const scope = enterNested();
  const compileTime: CompileTime = new CompileTime(request, (key) => translator.translate(key));
  const translator = translatorFor(compileTime);
  const data = translator.parse(compileTime);
  const main: SubBody = defersMain
    ? (args, want) => compileTime.compile(PROGRAM)(args, want)
    : compileTime.compile(PROGRAM);
  if (data !== undefined)
    openDataHandle(
      data.package,
      data.source ?? request.source,
      data.offset,
      data.utf8,
      data.source === undefined && request.kind !== "eval" ? request.file : undefined,
    );
  compileTime.finish();
  leave(scope);
  return main;
}
