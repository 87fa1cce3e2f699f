// The network, through Node's sockets on a thread that starts at first need.
import { formatIp, parseIp } from "../../addresses.ts";
import {
  AF_INET,
  AF_INET6,
  type HostSocket,
  POLLIN,
  type SocketWatch,
  type TlsEngine,
  type TlsSettings,
} from "../../socket-types.ts";
import type { Status } from "../../types.ts";
import { fromBytes, toBytes } from "../builtins.ts";
import { LEFT_BEHIND } from "../waiting/channel.ts";
import { callObject, callService } from "./calls.ts";
import { NodeSocket } from "./socket.ts";

export function openSocket(family: number, type: number, protocol: number): HostSocket | Status {
  const id = callService("open", family, type, protocol);
  return id < 0 ? id : new NodeSocket(id, type);
}

export function openSocketPair(
  family: number,
  type: number,
  protocol: number,
): [HostSocket, HostSocket] | Status {
  const ids = callService("openPair", family, type, protocol);
  if (typeof ids === "number") return ids;
  return [new NodeSocket(ids[0], type), new NodeSocket(ids[1], type)];
}

export function pollSockets(watches: readonly SocketWatch[], milliseconds: number): number[] {
  const own = watches as readonly (readonly [NodeSocket, number])[];
  const known = own.map(([socket, events]) => (socket.fetched === undefined ? 0 : events & POLLIN));
  if (own.every(([, events], index) => known[index] !== 0 && events === POLLIN) && own.length > 0)
    return known;
  const asked = own.map(([socket, events]): [number, number] => [socket.id, events]);
  const found = callService("poll", asked, known.some(Boolean) ? 0 : milliseconds);
  return found.map((events, index) => events | known[index]);
}

export function lookUpName(name: string, family: number): string[] | number {
  const version = { [AF_INET]: 4, [AF_INET6]: 6 }[family] ?? 0;
  const found = callService("lookUpName", fromBytes(name), version);
  return typeof found === "number" ? found : found.map((text) => parseIp(text)!);
}

export function lookUpAddress(address: string): string | number {
  const name = callService("lookUpAddress", formatIp(address));
  return typeof name === "number" ? name : toBytes(name);
}

export function startTls(settings: TlsSettings): TlsEngine | string {
  const id = callService("startTls", settings);
  if (typeof id === "string") return id;
  // In a forked child the number means nothing: its thread is another.
  const { pid } = process;
  return {
    step(input) {
      if (pid !== process.pid) throw new Error(LEFT_BEHIND);
      return callObject(id, "step", [input]);
    },
    close: () => void (pid === process.pid && callService("close", id)),
  };
}
