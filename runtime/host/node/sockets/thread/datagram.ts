// A UDP socket.
import { createSocket, type Socket } from "node:dgram";
import { familyOf, formatIp, readLittleEndian } from "../../../addresses.ts";
import {
  EAGAIN,
  EDESTADDRREQ,
  EINVAL,
  EMSGSIZE,
  ENOTCONN,
  EOPNOTSUPP,
  EPIPE,
} from "../../../errno.ts";
import {
  AF_INET6,
  AF_UNIX,
  AF_UNSPEC,
  POLLERR,
  POLLIN,
  POLLOUT,
  SHUT_RD,
  SHUT_WR,
  SOCK_DGRAM,
} from "../../../socket-types.ts";
import type { Status } from "../../../types.ts";
import { perform, statusOf } from "../../builtins.ts";
import { Endpoint, packPlace } from "./endpoint.ts";
import { announce, turn } from "./events.ts";
import type { OptionName } from "./options.ts";

const LARGEST_DATAGRAM = 65535;
/** What arrives while this much is waiting is dropped, as by the system. */
const LONGEST_QUEUE = 8 << 20;
/** What a datagram is taken to cost besides its bytes. */
const OVERHEAD = 256;

/** Runs one of Node's calls that end with a callback. */
function outcomeOf(start: (done: (error?: Error | null) => void) => void): Promise<Status> {
  return new Promise((resolve) => {
    const status = perform(() => start((error) => resolve(error ? statusOf(error) : 0)));
    if (status < 0) resolve(status);
  });
}

export class DatagramEndpoint extends Endpoint {
  private socket: Socket | undefined = undefined;
  private readonly queue: [bytes: string, address: string][] = [];
  private queued = 0;
  private hasInputEnded = false;
  private hasOutputEnded = false;

  constructor(family: number) {
    super(family, SOCK_DGRAM);
  }

  async bind(address: string): Promise<Status> {
    const place = this.placeOf(address);
    if (typeof place === "number") return place;
    if (this.socket !== undefined) return -EINVAL;
    const socket = createSocket({
      type: this.family === AF_INET6 ? "udp6" : "udp4",
      reuseAddr: this.number("SO_REUSEADDR") !== 0 || this.number("SO_REUSEPORT") !== 0,
      ipv6Only: this.number("IPV6_V6ONLY") !== 0,
    });
    const status = await outcomeOf((done) => socket.once("error", done).bind(place, done));
    if (status < 0) {
      socket.close();
      return status;
    }
    socket.on("error", (error) => this.noteError(statusOf(error)));
    socket.on("message", (bytes, sender) => {
      if (this.queued >= LONGEST_QUEUE) return;
      this.queued += bytes.length + OVERHEAD;
      this.queue.push([bytes.toString("latin1"), this.family === AF_UNIX ? "" : packPlace(sender)]);
      announce();
    });
    this.socket = socket;
    this.local = packPlace(socket.address());
    await this.applyOptions();
    return 0;
  }

  /** A socket that is used before it is bound gets any port. */
  private async ensureBound(): Promise<Status> {
    return this.socket === undefined ? this.bind(this.localAddress()) : 0;
  }

  listen(): Status {
    return -EOPNOTSUPP;
  }

  accept(): Status {
    return -EOPNOTSUPP;
  }

  async connect(address: string): Promise<Status> {
    const place = familyOf(address) === AF_UNSPEC ? undefined : this.placeOf(address);
    const bound = typeof place === "number" ? place : await this.ensureBound();
    if (bound < 0) return bound;
    const socket = this.socket!;
    if (this.peer !== undefined) socket.disconnect();
    this.peer = undefined;
    if (typeof place !== "object") return 0;
    const status = await outcomeOf((done) => socket.connect(place.port, place.address, done));
    if (status < 0) return status;
    this.peer = packPlace(socket.remoteAddress());
    this.local = packPlace(socket.address());
    return 0;
  }

  async send(bytes: string, address?: string): Promise<Status> {
    if (this.hasOutputEnded) return -EPIPE;
    if (bytes.length > LARGEST_DATAGRAM) return -EMSGSIZE;
    if (address === undefined && this.peer === undefined) return -EDESTADDRREQ;
    const { peer } = this;
    const place = address === undefined || address === peer ? undefined : this.placeOf(address);
    const ready =
      typeof place === "number" ? place : this.takeError() || (await this.ensureBound());
    if (ready < 0) return ready;
    const socket = this.socket!;
    const message = Buffer.from(bytes, "latin1");
    if (typeof place !== "object")
      return (await outcomeOf((done) => socket.send(message, done))) || bytes.length;
    // Node lets a connected socket send only to its peer.
    if (peer !== undefined) await this.connect("\0\0");
    const status = await outcomeOf((done) => socket.send(message, place.port, place.address, done));
    if (peer !== undefined) await this.connect(peer);
    return status || bytes.length;
  }

  async take(): Promise<[string, string] | Status> {
    if (this.queue.length === 0) await turn();
    const next = this.takeError() || this.queue.shift();
    if (typeof next === "object") this.queued -= next[0].length + OVERHEAD;
    return next ?? (this.hasInputEnded ? ["", ""] : -EAGAIN);
  }

  shutdown(how: number): Status {
    if (this.peer === undefined) return -ENOTCONN;
    this.hasInputEnded ||= how !== SHUT_WR;
    this.hasOutputEnded ||= how !== SHUT_RD;
    return 0;
  }

  events(): number {
    const isReadable = this.queue.length > 0 || this.hasInputEnded;
    return (isReadable ? POLLIN : 0) | POLLOUT | (this.error === 0 ? 0 : POLLERR);
  }

  protected applyOption(name: OptionName, value: string): Status {
    const { socket } = this;
    if (socket === undefined) return 0;
    const number = readLittleEndian(value);
    const ipAt = (start: number, length: number = 4): string =>
      formatIp(value.slice(start, start + length));
    const zone = (): string | undefined => {
      const index = readLittleEndian(value, 16);
      return index === 0 ? undefined : `::%${index}`;
    };
    const setters: Partial<Record<OptionName, () => unknown>> = {
      SO_BROADCAST: () => socket.setBroadcast(number !== 0),
      SO_SNDBUF: () => socket.setSendBufferSize(number),
      SO_RCVBUF: () => socket.setRecvBufferSize(number),
      IP_TTL: () => socket.setTTL(number),
      IP_MULTICAST_IF: () => socket.setMulticastInterface(ipAt(value.length >= 8 ? 4 : 0)),
      IP_MULTICAST_TTL: () => socket.setMulticastTTL(number),
      IP_MULTICAST_LOOP: () => socket.setMulticastLoopback(number !== 0),
      IP_ADD_MEMBERSHIP: () => socket.addMembership(ipAt(0), ipAt(4)),
      IP_DROP_MEMBERSHIP: () => socket.dropMembership(ipAt(0), ipAt(4)),
      IPV6_UNICAST_HOPS: () => socket.setTTL(number),
      IPV6_MULTICAST_HOPS: () => socket.setMulticastTTL(number),
      IPV6_MULTICAST_LOOP: () => socket.setMulticastLoopback(number !== 0),
      IPV6_JOIN_GROUP: () => socket.addMembership(ipAt(0, 16), zone()),
      IPV6_LEAVE_GROUP: () => socket.dropMembership(ipAt(0, 16), zone()),
    };
    return perform(() => setters[name]?.());
  }

  close(): void {
    this.socket?.close();
  }
}
