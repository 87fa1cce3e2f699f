import { newScalarRef, stashNamed } from "../core/index.ts";
import { O_RDONLY, SEEK_SET } from "../host/types.ts";
import { ioOf } from "./handle.ts";
import { ScalarFile } from "./scalar-file.ts";
import { Stream } from "./stream.ts";

/** Opens a package's DATA on the bytes of its source file, at `offset`. */
export function openDataHandle(
  packageName: string,
  bytes: string,
  offset: number,
  utf8: boolean,
): void {
  const stream = new Stream(new ScalarFile(newScalarRef(bytes), O_RDONLY));
  stream.setLayers([
    { name: "unix", utf8: false },
    { name: "perlio", utf8 },
  ]);
  stream.seek(offset, SEEK_SET);
  const io = ioOf(stashNamed(packageName).glob("DATA"));
  io.close(false);
  io.attach(stream, true, false);
  io.name = "DATA";
}
