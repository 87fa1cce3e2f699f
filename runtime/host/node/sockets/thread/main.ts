// The thread that holds the sockets. It serves one call from Perl at a time.
import type * as Dns from "node:dns";
import { workerData } from "node:worker_threads";
import { EBADF } from "../../../errno.ts";
import {
  EAI_AGAIN,
  EAI_FAIL,
  EAI_NONAME,
  POLLERR,
  POLLHUP,
  POLLIN,
  type TlsSettings,
} from "../../../socket-types.ts";
import type { Status } from "../../../types.ts";
import { builtin } from "../../builtins.ts";
import { Channel } from "../../waiting/channel.ts";
import type { Endpoint } from "./endpoint.ts";
import { turn, until } from "./events.ts";
import { openEndpoint, openPair } from "./opening.ts";
import { draining } from "./stream.ts";
import { messageOf, TlsEndpoint } from "./tls.ts";

/** The object with the number 0 is `services`. */
export type Request = [id: number, method: string, args: unknown[]];
export type Reply = [result: unknown, fault?: string];
export type Services = typeof services;

/** How long a program that has ended waits for a peer to take more of its output, in milliseconds. */
const LINGER = 30_000;

const objects = new Map<number, Endpoint | TlsEndpoint>();
let lastId = 0;

function register(object: Endpoint | TlsEndpoint): number {
  objects.set(++lastId, object);
  return lastId;
}

const endpointAt = (id: number): Endpoint => objects.get(id) as Endpoint;
const dns = (): typeof Dns.promises => builtin<typeof Dns>("dns").promises;

function lookUpFailure({ code }: NodeJS.ErrnoException): number {
  if (code === "EAI_AGAIN") return EAI_AGAIN;
  return code === "EAI_FAIL" ? EAI_FAIL : EAI_NONAME;
}

const services = {
  open(family: number, type: number, protocol: number): Status {
    const endpoint = openEndpoint(family, type, protocol);
    return typeof endpoint === "number" ? endpoint : register(endpoint);
  },

  async openPair(family: number, type: number, protocol: number): Promise<number[] | Status> {
    const pair = await openPair(family, type, protocol);
    return typeof pair === "number" ? pair : pair.map(register);
  },

  async accept(id: number): Promise<[id: number, address: string] | Status> {
    const accepted = await endpointAt(id).accept();
    if (typeof accepted === "number") return accepted;
    return [register(accepted), accepted.peerAddress() as string];
  },

  async poll(watches: [id: number, events: number][], milliseconds: number): Promise<number[]> {
    const look = (): number[] =>
      watches.map(([id, events]) => {
        if ((events & POLLIN) !== 0) endpointAt(id).startReading();
        return endpointAt(id).events() & (events | POLLERR | POLLHUP);
      });
    const known = look();
    if (known.every((events, index) => events === watches[index][1]) && known.length > 0)
      return known;
    await turn();
    await until(() => look().some(Boolean), milliseconds);
    return look();
  },

  close(id: number): Status {
    objects.get(id)?.close();
    objects.delete(id);
    return 0;
  },

  lookUpName: (name: string, family: number): Promise<string[] | number> =>
    dns()
      .lookup(name, { family, all: true, verbatim: true })
      .then((found) => found.map(({ address }) => address), lookUpFailure),

  lookUpAddress: (address: string): Promise<string | number> =>
    dns()
      .lookupService(address, 0)
      .then(({ hostname }) => hostname, lookUpFailure),

  startTls(settings: TlsSettings): number | string {
    try {
      return register(new TlsEndpoint(settings));
    } catch (error) {
      return messageOf(error);
    }
  },

  /** The system goes on sending for a process that has ended, but only what it has been given. */
  async finish(): Promise<void> {
    for (const id of objects.keys()) services.close(id);
    for (let left = Infinity; draining.size > 0 && draining.size < left;) {
      left = draining.size;
      await until(() => draining.size < left, LINGER);
    }
  },
};

const channel = new Channel<Reply>(workerData);

channel.port.on("message", async ([id, method, args]: Request) => {
  const object = id === 0 ? services : objects.get(id);
  try {
    channel.send([object ? await Reflect.get(object, method).apply(object, args) : -EBADF]);
  } catch (error) {
    channel.send([undefined, String((error as Error).stack)]);
  }
});
// If this thread ended, Perl would wait for ever. A socket that Node gives up on reports that itself.
process.on("uncaughtException", () => {});
