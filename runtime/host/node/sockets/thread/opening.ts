// `socket` and `socketpair`.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { packInternet, packUnix } from "../../../addresses.ts";
import {
  EAFNOSUPPORT,
  EAGAIN,
  ECONNABORTED,
  EINPROGRESS,
  EOPNOTSUPP,
  EPROTONOSUPPORT,
  ESOCKTNOSUPPORT,
} from "../../../errno.ts";
import {
  AF_INET,
  AF_INET6,
  AF_UNIX,
  IPPROTO_TCP,
  IPPROTO_UDP,
  POLLIN,
  SOCK_DGRAM,
  SOCK_STREAM,
} from "../../../socket-types.ts";
import type { Status } from "../../../types.ts";
import { attempt, toBytes } from "../../builtins.ts";
import { DatagramEndpoint } from "./datagram.ts";
import type { Endpoint } from "./endpoint.ts";
import { until } from "./events.ts";
import { StreamEndpoint } from "./stream.ts";

type Pair = [Endpoint, Endpoint];

/** There Node takes a path for the name of a pipe. */
const hasUnixSockets = process.platform !== "win32";
const ANY_LOOPBACK_PORT = packInternet({ port: 0, ip: "\x7f\0\0\x01" });

export function openEndpoint(family: number, type: number, protocol: number): Endpoint | Status {
  const isInternet = family === AF_INET || family === AF_INET6;
  if (!isInternet && (family !== AF_UNIX || !hasUnixSockets)) return -EAFNOSUPPORT;
  if (type !== SOCK_STREAM && (type !== SOCK_DGRAM || !isInternet)) return -ESOCKTNOSUPPORT;
  const usual = type === SOCK_STREAM ? IPPROTO_TCP : IPPROTO_UDP;
  if (protocol !== 0 && protocol !== (isInternet ? usual : AF_UNIX)) return -EPROTONOSUPPORT;
  return type === SOCK_STREAM ? new StreamEndpoint(family) : new DatagramEndpoint(family);
}

async function connectThrough(family: number, address: string): Promise<Pair | Status> {
  const [listener, first] = [new StreamEndpoint(family), new StreamEndpoint(family)];
  let status = listener.bind(address) || (await listener.listen(1));
  status ||= await first.connect(listener.localAddress());
  if (status === -EINPROGRESS) {
    await until(() => first.events() !== 0);
    status = await first.connect(listener.localAddress());
  }
  if (status === 0) await until(() => listener.events() === POLLIN, 10_000);
  const second = status || (await listener.accept());
  listener.close();
  // Any process may connect to a port.
  if (typeof second !== "number" && second.peerAddress() === first.localAddress())
    return [first, second];
  first.close();
  if (typeof second === "number") return second === -EAGAIN ? -ECONNABORTED : second;
  second.close();
  return -ECONNABORTED;
}

async function streamPair(): Promise<Pair | Status> {
  const directory = hasUnixSockets ? attempt(() => mkdtempSync(`${tmpdir()}/pl2js-`)) : -1;
  if (typeof directory === "string") {
    const pair = await connectThrough(AF_UNIX, packUnix(toBytes(`${directory}/pair`)));
    rmSync(directory, { recursive: true });
    if (typeof pair !== "number") return pair;
  }
  return connectThrough(AF_INET, ANY_LOOPBACK_PORT);
}

async function datagramPair(): Promise<Pair | Status> {
  const [first, second] = [new DatagramEndpoint(AF_INET), new DatagramEndpoint(AF_INET)];
  const status =
    (await first.bind(ANY_LOOPBACK_PORT)) ||
    (await second.bind(ANY_LOOPBACK_PORT)) ||
    (await first.connect(second.localAddress())) ||
    (await second.connect(first.localAddress()));
  if (status === 0) return [first, second];
  first.close();
  second.close();
  return status;
}

/** Node has no such call, so the ends are connected by way of a name that only they use. */
export async function openPair(
  family: number,
  type: number,
  protocol: number,
): Promise<Pair | Status> {
  if (family !== AF_UNIX) return -EOPNOTSUPP;
  if (type !== SOCK_STREAM && type !== SOCK_DGRAM) return -ESOCKTNOSUPPORT;
  if (protocol !== 0 && protocol !== AF_UNIX) return -EPROTONOSUPPORT;
  const pair = await (type === SOCK_STREAM ? streamPair() : datagramPair());
  if (typeof pair !== "number") for (const end of pair) end.becomeUnnamed();
  return pair;
}
