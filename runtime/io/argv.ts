// The ARGV handle, which runs through the files in @ARGV.
import { type Glob, mainGlob, str, warnByDefault } from "../core/index.ts";
import { O_RDONLY } from "../host/types.ts";
import { osState, pathOf } from "../os/errno.ts";
import { errorMessage } from "../os/error-messages.ts";
import { type Io, ioOf } from "./handle.ts";
import { beginEdit, endEditing, finishEdit } from "./in-place.ts";
import { defaultLayers } from "./layers.ts";
import { open, openPath, reopen } from "./open.ts";

/** The handles that are part way through their files. */
const started = /* @__PURE__ */ new WeakSet<Io>();

function openStandardInput(glob: Glob): boolean {
  glob.scalar.set("-");
  const input = ioOf(mainGlob("STDIN")).stream;
  if (input === undefined) return false;
  // The two handles share one buffer, so that a program may read from both.
  ioOf(glob).borrow(input);
  return true;
}

/** Closes the current file and opens the next. False when there are no more. */
export function openNextArgument(glob: Glob, doubleDiamond: boolean): boolean {
  const io = ioOf(glob);
  const names = glob.array;
  const extension = mainGlob("\t").scalar.get();
  const isFirst = !started.has(io) && io.stream === undefined;
  io.close(false);
  finishEdit(io);
  started.add(io);
  if (isFirst) io.lines = 0;
  if (isFirst && names.length === 0) return openStandardInput(glob);
  while (names.length > 0) {
    const name = glob.scalar.set(names.shift());
    const isLiteral = doubleDiamond || extension !== undefined;
    if (!isLiteral && str(name) === "-") return openStandardInput(glob);
    const opened = isLiteral
      ? reopen(glob, O_RDONLY, defaultLayers(false), () => openPath(pathOf(name, "open"), O_RDONLY))
      : open(glob, [name]);
    if (opened === undefined) {
      warnByDefault("inplace", `Can't open ${str(name)}: ${errorMessage(osState.errno)}`);
    } else if (extension === undefined || beginEdit(io, pathOf(name, "open"), str(extension))) {
      return true;
    }
    io.close(false);
  }
  started.delete(io);
  endEditing(io);
  return false;
}
