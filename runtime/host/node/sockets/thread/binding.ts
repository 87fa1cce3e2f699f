// `bind` for streams. Node's public interface binds only as it listens or connects, but programs ask
// for their port, and expect an error, before that. So this uses the handle that lies beneath.
import { existsSync, linkSync, renameSync, rmSync } from "node:fs";
import net from "node:net";
import { dirname } from "node:path";
import { getSystemErrorName } from "node:util";
import { ENOENT } from "../../../errno.ts";
import type { Status } from "../../../types.ts";
import { perform, statusOf } from "../../builtins.ts";
import type { Place } from "./endpoint.ts";

export interface Handle {
  fd: number;
  getsockname(into: Partial<Place>): number;
  close(): void;
  readStart(): void;
  readStop(): void;
  setBlocking(blocks: boolean): void;
}

type MakeHandle = (
  address: string,
  port: number,
  version: number,
  descriptor?: number,
  flags?: number,
) => Handle | number;

export const [IPV6_ONLY, REUSE_PORT] = [1, 2];

const makeHandle = Reflect.get(net, "_createServerHandle") as MakeHandle | undefined;

function statusFor(code: number): Status {
  return statusOf({ code: getSystemErrorName(code) });
}

/** Fills in the port. Undefined where there are no handles, as in Bun: binding must then wait. */
export function bindPlace(place: Place, flags: number): Handle | Status | undefined {
  const version = place.address.includes(":") ? 6 : 4;
  const handle = makeHandle?.(place.address, place.port, version, undefined, flags);
  if (typeof handle !== "object") return handle && statusFor(handle);
  // The handle holds back the news that the address is in use.
  const code = handle.getsockname(place);
  if (code === 0) return handle;
  handle.close();
  return statusFor(code);
}

export function bindPath(path: string): Handle | Status | undefined {
  if (path[0] !== "\0" && !existsSync(dirname(path))) return -ENOENT;
  const handle = makeHandle?.(path, -1, -1);
  return typeof handle === "number" ? statusFor(handle) : handle;
}

/** Node may remove a socket's file as it closes it. The system does not, and the name may be another's by now. */
export function keepingFile(path: string | undefined, close: () => void): void {
  const spare = `${path}.${process.pid}.closing`;
  const isKept = path !== undefined && perform(() => linkSync(path, spare)) === 0;
  close();
  // If the file is still there, renaming leaves both names.
  if (isKept) perform(() => (renameSync(spare, path), rmSync(spare, { force: true })));
}
