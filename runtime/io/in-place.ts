// `-i` and `$^I`. Output goes to a work file beside the original, which it replaces in one step
// only once it is complete: a failure at any point leaves the original as it was.
import { fail, type Glob, mainGlob, warnByDefault } from "../core/index.ts";
import * as host from "../host/index.ts";
import { withSlashes } from "../host/paths.ts";
import { O_WRONLY, S_IFMT, S_IFREG, type Status } from "../host/types.ts";
import { absolutePath } from "./directories.ts";
import { osState } from "../os/errno.ts";
import { errorMessage } from "../os/error-messages.ts";
import { selectHandle } from "./control.ts";
import { type Io, ioOf, selected } from "./handle.ts";
import { exitActions } from "./install.ts";
import { defaultLayers } from "./layers.ts";
import { createUnique, reopen, streamFor } from "./open.ts";

interface Editing {
  /** The handle that was selected before the first file. */
  previous: Glob;
  output: Io | undefined;
}

/** By input handle, since `local *ARGV` nests one edit in another. */
const editing = /* @__PURE__ */ new WeakMap<Io, Editing>();

function backupName(name: string, extension: string): string | undefined {
  const backup = extension.includes("*") ? extension.split("*").join(name) : name + extension;
  return backup === name ? undefined : backup;
}

/** Gives what went wrong, if anything did. */
function replace(work: string, original: string, backup: string | undefined): string | undefined {
  let status: Status = 0;
  if (backup !== undefined && host.link(original, backup) < 0)
    status = host.rename(original, backup);
  if (status < 0)
    return `Can't rename ${original} to ${backup}: ${errorMessage(-status)}, skipping file`;
  status = host.rename(work, original);
  if (status >= 0) return undefined;
  return `Cannot complete in-place edit of ${original}: failed to rename work file '${work}' to '${original}': ${errorMessage(-status)}\n`;
}

/** Selects ARGVOUT, writing the file that will replace the one that `input` reads. */
export function beginEdit(input: Io, name: string, extension: string): boolean {
  const status = input.stream!.file!.stat();
  if (typeof status === "number" || (status.mode & S_IFMT) !== S_IFREG) {
    warnByDefault("inplace", `Can't do inplace edit: ${name} is not a regular file`);
    return false;
  }
  const original = absolutePath(name);
  const backup = backupName(name, extension);
  const backupPath = backup && absolutePath(backup);
  const { path, file } = createUnique(
    original.slice(0, withSlashes(original).lastIndexOf("/") + 1),
    O_WRONLY,
  );
  const glob = mainGlob("ARGVOUT");
  if (reopen(glob, O_WRONLY, defaultLayers(true), () => streamFor(file)) === undefined) {
    warnByDefault("inplace", `Cannot make temp name: ${errorMessage(osState.errno)}`);
    return false;
  }
  host.setOwner(path, status.uid, status.gid);
  host.setMode(path, status.mode & ~S_IFMT);
  const output = ioOf(glob);
  const atExit = (succeeded: boolean): void => void output.close(succeeded);
  exitActions.add(atExit);
  output.afterClose = (closed, isExplicit): boolean => {
    exitActions.delete(atExit);
    let problem = closed
      ? undefined
      : `Failed to close in-place work file ${path}: ${errorMessage(osState.errno)}`;
    if (closed && isExplicit) problem = replace(path, original, backupPath);
    host.unlink(path);
    return problem === undefined || fail(problem);
  };
  editing.set(input, { previous: editing.get(input)?.previous ?? selected(), output });
  selectHandle(glob);
  return true;
}

/** Puts the edited file in place. */
export function finishEdit(input: Io): void {
  const output = editing.get(input)?.output;
  if (output?.afterClose !== undefined) output.close(true);
}

export function endEditing(input: Io): void {
  const previous = editing.get(input)?.previous;
  if (editing.delete(input)) selectHandle(previous);
}
