// What streams and datagram sockets have in common: addresses, options and a pending error.
import type { AddressInfo } from "node:net";
import {
  familyOf,
  formatIp,
  littleEndian,
  packInternet,
  packUnix,
  parseIp,
  readLittleEndian,
  SOCKADDR_IN_SIZE,
  SOCKADDR_IN6_SIZE,
  unpackInternet,
} from "../../../addresses.ts";
import { EAFNOSUPPORT, EINVAL, ENOPROTOOPT, ENOTCONN } from "../../../errno.ts";
import { AF_INET, AF_UNIX, IPPROTO_TCP, IPPROTO_UDP, SOCK_STREAM } from "../../../socket-types.ts";
import type { Status } from "../../../types.ts";
import { announce } from "./events.ts";
import { describeOption, type OptionName, SETTABLE_OPTIONS } from "./options.ts";

export type Eventually<T> = T | Promise<T>;

export interface Place {
  address: string;
  port: number;
}

export function packPlace({ address, port }: Place | AddressInfo): string {
  return packInternet({ port, ip: parseIp(address)! });
}

export abstract class Endpoint {
  /** An errno that the next call is to report. */
  protected error = 0;
  protected local: string | undefined = undefined;
  protected peer: string | undefined = undefined;
  protected options = new Map<OptionName, string>();

  constructor(
    /** The family that Perl sees, which differs from Node's in a pair. */
    public family: number,
    private readonly type: number,
  ) {}

  abstract bind(address: string): Eventually<Status>;
  abstract listen(backlog: number): Eventually<Status>;
  abstract accept(): Eventually<Endpoint | Status>;
  abstract connect(address: string): Eventually<Status>;
  abstract send(bytes: string, address?: string): Eventually<Status>;
  /** All that a stream has received, or one datagram and its sender. */
  abstract take(): Eventually<[bytes: string, address: string] | Status>;
  abstract shutdown(how: number): Eventually<Status>;
  /** As `poll` gives them. */
  abstract events(): number;
  abstract close(): void;
  /** Passes an option on to Node, if there is a socket yet and Node has a way. */
  protected abstract applyOption(name: OptionName, value: string): Eventually<Status>;

  /** Says that Perl wants input. */
  startReading(): void {}

  /** The system's descriptor, for a child. */
  lend(): number | undefined {
    return undefined;
  }

  /** How many bytes Node has taken that the system has not. */
  unsent(): number {
    return 0;
  }

  protected isListening(): boolean {
    return false;
  }

  protected noteError(status: Status): void {
    this.error = -status;
    announce();
  }

  protected takeError(): Status {
    const status = 0 - this.error;
    this.error = 0;
    return status;
  }

  /** An internet address as Node takes one. */
  protected placeOf(address: string): Place | Status {
    if (address.length < (this.family === AF_INET ? SOCKADDR_IN_SIZE : SOCKADDR_IN6_SIZE))
      return -EINVAL;
    if (familyOf(address) !== this.family) return -EAFNOSUPPORT;
    const { ip, port, scope } = unpackInternet(address);
    return { address: formatIp(ip) + (scope ? `%${scope}` : ""), port };
  }

  localAddress(): string {
    if (this.local !== undefined) return this.local;
    if (this.family === AF_UNIX) return packUnix("");
    return packInternet({ port: 0, ip: "\0".repeat(this.family === AF_INET ? 4 : 16) });
  }

  peerAddress(): string | Status {
    return this.peer ?? -ENOTCONN;
  }

  /** Makes this one end of a pair, which has no names. */
  becomeUnnamed(): void {
    this.family = AF_UNIX;
    this.local = this.peer = packUnix("");
  }

  protected number(name: OptionName): number {
    return readLittleEndian(this.getNamedOption(name));
  }

  private getNamedOption(name: OptionName): string {
    const protocol = this.type === SOCK_STREAM ? IPPROTO_TCP : IPPROTO_UDP;
    switch (name) {
      case "SO_TYPE":
        return littleEndian(this.type);
      case "SO_DOMAIN":
        return littleEndian(this.family);
      case "SO_PROTOCOL":
        return littleEndian(this.family === AF_UNIX ? 0 : protocol);
      case "SO_ERROR":
        return littleEndian(-this.takeError());
      case "SO_ACCEPTCONN":
        return littleEndian(Number(this.isListening()));
      default:
        return (
          this.options.get(name) ??
          littleEndian(SETTABLE_OPTIONS[name][2], name === "SO_LINGER" ? 8 : 4)
        );
    }
  }

  getOption(level: number, number: number): string | Status {
    const name = describeOption(level, number);
    return name === undefined ? -ENOPROTOOPT : this.getNamedOption(name);
  }

  async setOption(level: number, number: number, given: string): Promise<Status> {
    const name = describeOption(level, number);
    if (name === undefined || !(name in SETTABLE_OPTIONS)) return -ENOPROTOOPT;
    // IPv4's options may be given as one byte.
    const value = level === 0 && given.length === 1 ? littleEndian(given.charCodeAt(0)) : given;
    if (value.length < (name === "SO_LINGER" ? 8 : 4)) return -EINVAL;
    const status = await this.applyOption(name, value);
    if (status === 0) this.options.set(name, value);
    return status;
  }

  /** For a socket of Node's that has just been made. */
  protected async applyOptions(): Promise<void> {
    for (const [name, value] of this.options) await this.applyOption(name, value);
  }
}
