// A socket as an open file. The host's calls never wait, so blocking, timeouts and signals are here.
import { littleEndian, readLittleEndian } from "../../host/addresses.ts";
import { EAGAIN, EALREADY, EINPROGRESS, EINTR, EINVAL, ESPIPE } from "../../host/errno.ts";
import * as host from "../../host/index.ts";
import {
  type HostSocket,
  MSG_DONTWAIT,
  MSG_PEEK,
  MSG_WAITALL,
  POLLIN,
  POLLOUT,
  SO_ERROR,
  SO_RCVTIMEO,
  SO_SNDTIMEO,
  SOCK_STREAM,
  type SocketWatch,
  SOL_SOCKET,
} from "../../host/socket-types.ts";
import { toSystemErrno } from "../../host/system-numbers.ts";
import {
  type FileStatus,
  type HostFile,
  O_NONBLOCK,
  O_RDWR,
  type Status,
} from "../../host/types.ts";
import { dispatchSignals, hasSignal, patience } from "../../os/signal-watch.ts";
import { socketPolling } from "../readiness.ts";

type Direction = typeof POLLIN | typeof POLLOUT;

/** A `timeval` is two `long`s. */
const LONG = 8;

const pollFiles: typeof socketPolling.poll = (given, milliseconds) => {
  const watches = given as readonly (readonly [SocketFile, number])[];
  const held = watches.map(([file, events]) => (file.holdsInput?.() ? events & POLLIN : 0));
  const sockets = watches.map(([file, events]): SocketWatch => [file.socket, events]);
  const found = host.pollSockets(sockets, held.some(Boolean) ? 0 : milliseconds);
  return found.map((events, at) => events | held[at]);
};

function directionOfTimeout(level: number, name: number): Direction | undefined {
  if (level !== SOL_SOCKET || (name !== SO_RCVTIMEO && name !== SO_SNDTIMEO)) return undefined;
  return name === SO_RCVTIMEO ? POLLIN : POLLOUT;
}

export class SocketFile implements HostFile {
  flags = O_RDWR;
  readonly isSocket = true;
  /** Whether TLS has input that the socket no longer shows. */
  holdsInput: (() => boolean) | undefined = undefined;
  /** In milliseconds, with 0 for none. */
  private timeouts = { [POLLIN]: 0, [POLLOUT]: 0 };

  constructor(
    readonly socket: HostSocket,
    private readonly type: number,
  ) {
    socketPolling.poll = pollFiles;
  }

  /**
   * Repeats a call for as long as it would block. `hasProgressed` says that the caller has a count
   * to give, which it must do before a handler can die.
   */
  private patiently<T>(
    direction: Direction,
    flags: number,
    call: () => T | Status,
    hasProgressed: boolean = false,
  ): T | Status {
    const end = performance.now() + (this.timeouts[direction] || Infinity);
    for (;;) {
      const result = call();
      if (result !== -EAGAIN || (this.flags & O_NONBLOCK) !== 0 || (flags & MSG_DONTWAIT) !== 0)
        return result;
      for (let events = 0; events === 0;) {
        if (hasProgressed ? hasSignal() : dispatchSignals()) return -EINTR;
        const left = end - performance.now();
        if (left <= 0) return -EAGAIN;
        [events] = host.pollSockets([[this.socket, direction]], Math.min(left, patience()));
      }
    }
  }

  accept(): [file: SocketFile, address: string] | Status {
    const accepted = this.patiently(POLLIN, 0, () => this.socket.accept());
    if (typeof accepted === "number") return accepted;
    const file = new SocketFile(accepted[0], this.type);
    file.timeouts = { ...this.timeouts };
    return [file, accepted[1]];
  }

  connect(address: string): Status {
    let pending = 0;
    const status = this.patiently(POLLOUT, 0, () => {
      const result = this.socket.connect(address);
      if (result !== -EINPROGRESS && result !== -EALREADY) return result;
      pending ||= result;
      return -EAGAIN;
    });
    return status === -EAGAIN ? pending || status : status;
  }

  send(bytes: string, flags: number, address?: string): Status {
    for (let done = 0; ;) {
      const rest = bytes.slice(done);
      const sendRest = (): Status => this.socket.send(rest, flags, address);
      const count = this.patiently(POLLOUT, flags, sendRest, done > 0);
      if (count < 0) return done || count;
      if ((done += count) >= bytes.length) return done;
    }
  }

  receive(length: number, flags: number): [bytes: string, address: string] | Status {
    const wantsAll =
      (flags & (MSG_WAITALL | MSG_PEEK)) === MSG_WAITALL && this.type === SOCK_STREAM;
    for (let bytes = ""; ;) {
      const left = length - bytes.length;
      const receiveRest = (): [string, string] | Status => this.socket.receive(left, flags);
      const more = this.patiently(POLLIN, flags, receiveRest, bytes !== "");
      if (typeof more === "number") return bytes === "" ? more : [bytes, ""];
      bytes += more[0];
      if (!wantsAll || more[0] === "" || bytes.length === length) return [bytes, more[1]];
    }
  }

  getOption(level: number, name: number): string | Status {
    const direction = directionOfTimeout(level, name);
    if (direction === undefined) {
      const value = this.socket.getOption(level, name);
      if (typeof value === "number" || level !== SOL_SOCKET || name !== SO_ERROR) return value;
      // Programs put this in `$!`.
      return littleEndian(toSystemErrno(readLittleEndian(value)));
    }
    const time = this.timeouts[direction];
    const microseconds = Math.round((time % 1000) * 1000);
    return littleEndian(Math.floor(time / 1000), LONG) + littleEndian(microseconds, LONG);
  }

  setOption(level: number, name: number, value: string): Status {
    const direction = directionOfTimeout(level, name);
    if (direction === undefined) return this.socket.setOption(level, name, value);
    if (value.length < 2 * LONG) return -EINVAL;
    this.timeouts[direction] =
      readLittleEndian(value) * 1000 + readLittleEndian(value, LONG) / 1000;
    return 0;
  }

  read(length: number): string | Status {
    if (length === 0) return "";
    const received = this.receive(length, 0);
    return typeof received === "number" ? received : received[0];
  }

  write(bytes: string): Status {
    return this.send(bytes, 0);
  }

  isReadable(): boolean {
    return host.pollSockets([[this.socket, POLLIN]], 0)[0] !== 0;
  }

  share(): number | undefined {
    return this.socket.share();
  }

  seek(): Status {
    return -ESPIPE;
  }

  stat(): FileStatus | Status {
    return this.socket.stat();
  }

  truncate(): Status {
    return -EINVAL;
  }

  isTerminal(): boolean {
    return false;
  }

  close(): Status {
    return this.socket.close();
  }
}
