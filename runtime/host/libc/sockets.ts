// The system's own sockets, which a child can share. Node's live on a thread that it would not have.
import { attempt, fs } from "../node/builtins.ts";
import {
  AF_INET,
  AF_INET6,
  type HostSocket,
  MSG_DONTWAIT,
  MSG_NOSIGNAL,
  type Network,
  SOCK_STREAM,
} from "../socket-types.ts";
import { type FileStatus, O_NONBLOCK, type Status } from "../types.ts";
import { F_GETFL, F_SETFL, O_CLOEXEC, poll, scratchBuffer } from "./files.ts";
import { checked, cString, libc, memoryAt, type NativeFunction } from "./library.ts";

/** Room for any address, and for any option's value. */
const ROOM = 256;
const NI_NAMEREQD = 8;
const NI_MAXHOST = 1025;
/** Where the address proper is in a `sockaddr`, and its length. */
const ADDRESS_FIELDS: Readonly<Record<number, [start: number, length: number]>> = {
  [AF_INET]: [4, 4],
  [AF_INET6]: [8, 16],
};
/** The size of an `addrinfo`, and where its fields are. */
const [INFO_SIZE, INFO_FAMILY, INFO_TYPE, INFO_ADDRESS, INFO_NEXT] = [48, 4, 8, 24, 40];
const LARGEST_SEND = 1 << 20;

function bytesOf(string: string): Buffer {
  return Buffer.from(string, "latin1");
}

/** For a call that fills a buffer and says how much of it. Gives its status, and those bytes. */
function filled(call: (buffer: Buffer, length: Int32Array) => number): [Status, string] {
  const [buffer, length] = [Buffer.alloc(ROOM), Int32Array.of(ROOM)];
  return [checked(call(buffer, length)), buffer.toString("latin1", 0, length[0])];
}

function bytesOrFailure([status, bytes]: [Status, string]): string | Status {
  return status < 0 ? status : bytes;
}

/** Its descriptor blocks, as a program that inherits it expects. Each call here asks not to. */
class LibcSocket implements HostSocket {
  readonly descriptor: number;

  constructor(descriptor: number) {
    this.descriptor = descriptor;
  }

  private withAddress(call: NativeFunction, address: string): Status {
    return checked(call(this.descriptor, bytesOf(address), address.length));
  }

  bind(address: string): Status {
    return this.withAddress(libc.bind, address);
  }

  /** Several processes may accept from it, and none must block when another was quicker. */
  listen(backlog: number): Status {
    const status = checked(libc.listen(this.descriptor, backlog));
    if (status === 0) libc.fcntl(this.descriptor, F_SETFL, O_NONBLOCK);
    return status;
  }

  accept(): [HostSocket, string] | Status {
    const [descriptor, address] = filled((buffer, length) =>
      libc.accept4(this.descriptor, buffer, length, O_CLOEXEC),
    );
    return descriptor < 0 ? descriptor : [new LibcSocket(descriptor), address];
  }

  connect(address: string): Status {
    const flags = libc.fcntl(this.descriptor, F_GETFL, 0);
    libc.fcntl(this.descriptor, F_SETFL, flags | O_NONBLOCK);
    const status = this.withAddress(libc.connect, address);
    libc.fcntl(this.descriptor, F_SETFL, flags);
    return status;
  }

  send(bytes: string, flags: number, address: string = ""): Status {
    const buffer = scratchBuffer(0);
    const length = buffer.write(bytes.slice(0, LARGEST_SEND), "latin1");
    const to = address === "" ? null : bytesOf(address);
    const allFlags = flags | MSG_DONTWAIT | MSG_NOSIGNAL;
    return checked(libc.sendto(this.descriptor, buffer, length, allFlags, to, address.length));
  }

  receive(length: number, flags: number): [string, string] | Status {
    const data = scratchBuffer(length);
    const [count, address] = filled((buffer, size) =>
      libc.recvfrom(this.descriptor, data, length, flags | MSG_DONTWAIT, buffer, size),
    );
    return count < 0 ? count : [data.toString("latin1", 0, Math.min(count, length)), address];
  }

  shutdown(how: number): Status {
    return checked(libc.shutdown(this.descriptor, how));
  }

  getOption(level: number, name: number): string | Status {
    return bytesOrFailure(
      filled((...out) => libc.getsockopt(this.descriptor, level, name, ...out)),
    );
  }

  setOption(level: number, name: number, value: string): Status {
    return checked(libc.setsockopt(this.descriptor, level, name, bytesOf(value), value.length));
  }

  localAddress(): string | Status {
    return bytesOrFailure(filled((...out) => libc.getsockname(this.descriptor, ...out)));
  }

  peerAddress(): string | Status {
    return bytesOrFailure(filled((...out) => libc.getpeername(this.descriptor, ...out)));
  }

  stat(): FileStatus | Status {
    return attempt(() => fs().fstatSync(this.descriptor));
  }

  share(): number {
    return this.descriptor;
  }

  close(): Status {
    return checked(libc.close(this.descriptor));
  }
}

function lookUpName(name: string, family: number): string[] | number {
  const hints = Buffer.alloc(INFO_SIZE);
  hints.writeInt32LE(family, INFO_FAMILY);
  hints.writeInt32LE(SOCK_STREAM, INFO_TYPE);
  const list = new BigUint64Array(1);
  const failure = libc.getaddrinfo(cString(name), null, hints, list);
  if (failure !== 0) return failure;
  const addresses: string[] = [];
  for (let next = list[0]; next !== 0n;) {
    const info = Buffer.from(memoryAt(next, INFO_SIZE));
    const [start, length] = ADDRESS_FIELDS[info.readInt32LE(INFO_FAMILY)];
    const address = memoryAt(info.readBigUInt64LE(INFO_ADDRESS) + BigInt(start), length);
    addresses.push(Buffer.from(address).toString("latin1"));
    next = info.readBigUInt64LE(INFO_NEXT);
  }
  libc.freeaddrinfo(list[0]);
  return addresses;
}

function lookUpAddress(address: string): string | number {
  const family = address.length === 4 ? AF_INET : AF_INET6;
  const whole = Buffer.alloc(family === AF_INET ? 16 : 28);
  whole.writeUInt16LE(family);
  whole.write(address, ADDRESS_FIELDS[family][0], "latin1");
  const name = Buffer.alloc(NI_MAXHOST);
  const failure = libc.getnameinfo(whole, whole.length, name, name.length, null, 0, NI_NAMEREQD);
  return failure || name.toString("latin1", 0, name.indexOf(0));
}

export const network: Omit<Network, "startTls"> = {
  openSocket(family, type, protocol) {
    const descriptor = checked(libc.socket(family, type | O_CLOEXEC, protocol));
    return descriptor < 0 ? descriptor : new LibcSocket(descriptor);
  },
  openSocketPair(family, type, protocol) {
    const ends = new Int32Array(2);
    const status = checked(libc.socketpair(family, type | O_CLOEXEC, protocol, ends));
    return status < 0 ? status : [new LibcSocket(ends[0]), new LibcSocket(ends[1])];
  },
  pollSockets: (watches, milliseconds) =>
    poll(
      watches.map(([socket, events]) => [socket.share()!, events]),
      milliseconds,
    ),
  lookUpName,
  lookUpAddress,
};
