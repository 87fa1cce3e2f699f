import { newScalarRef, stashNamed } from "../core/index.ts";
import * as host from "../host/index.ts";
import { O_RDONLY, S_IFMT, S_IFREG, SEEK_SET } from "../host/types.ts";
import { ioOf } from "./handle.ts";
import { ScalarFile } from "./scalar-file.ts";
import { standardLayers, Stream } from "./stream.ts";
import { ENOENT } from "../host/errno.ts";
import { addDescriptor, lowestFreeDescriptor } from "./descriptors.ts";

/** Programs lock DATA, ask its size and hand it to children, so it is the file itself where that is at hand. */
function streamOfSource(bytes: string, path: string | undefined): Stream {
  const status = path === undefined ? -ENOENT : host.stat(path);
  const isSource =
    typeof status !== "number" &&
    status.size === bytes.length &&
    (status.mode & S_IFMT) === S_IFREG;
  const file = isSource ? host.openFile(path!, O_RDONLY, 0) : -ENOENT;
  if (typeof file === "number") return new Stream(new ScalarFile(newScalarRef(bytes), O_RDONLY));
  return new Stream(addDescriptor(file, lowestFreeDescriptor(3)));
}

/** Opens a package's DATA at `offset` in the bytes of its source, which may be those of the file at `path`. */
export function openDataHandle(
  packageName: string,
  bytes: string,
  offset: number,
  utf8: boolean,
  path?: string,
): void {
  const stream = streamOfSource(bytes, path);
  stream.setLayers(standardLayers(stream.file, utf8));
  stream.seek(offset, SEEK_SET);
  const io = ioOf(stashNamed(packageName).glob("DATA"));
  io.close(false);
  io.attach(stream, true, false);
  io.name = "DATA";
}
