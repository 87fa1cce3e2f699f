// Perl's side of a socket. It keeps what has been fetched but not read, so that small reads are cheap.
import { familyOf, packUnix, unpackUnix } from "../../addresses.ts";
import { EAGAIN, EINVAL, EOPNOTSUPP } from "../../errno.ts";
import { AF_UNIX, type HostSocket, MSG_OOB, MSG_PEEK, SOCK_STREAM } from "../../socket-types.ts";
import { type FileStatus, S_IFSOCK, type Status } from "../../types.ts";
import { emulated } from "../builtins.ts";
import { credentials } from "../process.ts";
import { type Arguments, callObject, callService, type Outcome } from "./calls.ts";
import type { Endpoint } from "./thread/endpoint.ts";

/** The most that one call takes. Node queues what the system has no room for. */
const LARGEST_SEND = 1 << 18;

/** The other thread knows nothing of a working directory that the host keeps itself. */
function reachable(address: string): string {
  const { directory } = emulated;
  if (directory === undefined || familyOf(address) !== AF_UNIX) return address;
  const path = unpackUnix(address);
  return /^[^/\0]/.test(path) ? packUnix(`${directory}/${path}`) : address;
}

export class NodeSocket implements HostSocket {
  /** Input, with its sender if it is a datagram. */
  fetched: [bytes: string, address: string] | undefined = undefined;
  /** An error that must wait until the input before it has been read. */
  private laterError = 0;

  constructor(
    readonly id: number,
    private readonly type: number,
  ) {}

  private call<Name extends keyof Endpoint>(
    name: Name,
    ...args: Arguments<Endpoint[Name]>
  ): Outcome<Endpoint[Name]> {
    return callObject(this.id, name, args);
  }

  bind(address: string): Status {
    return this.call("bind", reachable(address));
  }

  listen(backlog: number): Status {
    return this.call("listen", backlog);
  }

  accept(): [HostSocket, string] | Status {
    const accepted = callService("accept", this.id);
    if (typeof accepted === "number") return accepted;
    return [new NodeSocket(accepted[0], this.type), accepted[1]];
  }

  connect(address: string): Status {
    return this.call("connect", reachable(address));
  }

  send(bytes: string, flags: number, address?: string): Status {
    if ((flags & MSG_OOB) !== 0) return -EOPNOTSUPP;
    return this.call("send", bytes.slice(0, LARGEST_SEND), address);
  }

  receive(length: number, flags: number): [string, string] | Status {
    // No urgent data is ever waiting.
    if ((flags & MSG_OOB) !== 0) return -EINVAL;
    const isStream = this.type === SOCK_STREAM;
    if (this.fetched === undefined || (isStream && this.fetched[0].length < length)) {
      const more = this.laterError || this.call("take");
      this.laterError = 0;
      if (typeof more !== "number") this.fetched = [(this.fetched?.[0] ?? "") + more[0], more[1]];
      else if (this.fetched === undefined) return more;
      else if (more !== -EAGAIN) this.laterError = more;
    }
    const [bytes, address] = this.fetched;
    if ((flags & MSG_PEEK) === 0)
      this.fetched = isStream && bytes.length > length ? [bytes.slice(length), address] : undefined;
    return [bytes.slice(0, length), address];
  }

  shutdown(how: number): Status {
    return this.call("shutdown", how);
  }

  getOption(level: number, name: number): string | Status {
    return this.call("getOption", level, name);
  }

  setOption(level: number, name: number, value: string): Status {
    return this.call("setOption", level, name, value);
  }

  localAddress(): string | Status {
    return this.call("localAddress");
  }

  peerAddress(): string | Status {
    return this.call("peerAddress");
  }

  stat(): FileStatus {
    const { euid: uid, egid: gid } = credentials();
    const empty = { dev: 0, rdev: 0, size: 0, blocks: 0, atimeMs: 0, mtimeMs: 0, ctimeMs: 0 };
    return { ...empty, ino: this.id, mode: S_IFSOCK | 0o777, nlink: 1, uid, gid, blksize: 4096 };
  }

  share(): number | undefined {
    return this.call("lend");
  }

  close(): Status {
    return callService("close", this.id);
  }
}
