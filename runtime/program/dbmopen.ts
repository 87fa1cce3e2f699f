// `dbmopen`, which ties a hash to the first DBM module that Perl's library finds.
import { Referent, type Value } from "../core/index.ts";
import { O_CREAT, O_RDONLY, O_RDWR } from "../host/types.ts";
import { tie, type Tieable } from "../tie/tie.ts";
import { requireFile } from "./require.ts";

/** With no `mode`, it does not create the files. Files that cannot be written are opened to be read. */
export function dbmopen(hash: Tieable, name: Value, mode: Value): Value {
  requireFile("AnyDBM_File.pm");
  const open = (flags: number): Value => tie(hash, "AnyDBM_File", [name, flags, mode ?? 0]);
  const object = open(mode === undefined ? O_RDWR : O_RDWR | O_CREAT);
  return object instanceof Referent ? object : open(O_RDONLY);
}
