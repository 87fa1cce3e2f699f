// A thread that waits for each reply, so that the other thread's objects behave as its own do.
import { REMOTE, type Remote } from "../../marks.ts";
import { type Description, type Operation, type Packet, Peer, ROOT } from "./peer.ts";
import { CountedProxies, type ProxyTable } from "./proxy-tables.ts";

export abstract class BlockingPeer extends Peer {
  protected abstract readonly proxies: ProxyTable;

  /** Sends a request, and serves the other thread until the reply comes. */
  request(operation: Operation, operands: unknown[]): unknown {
    this.send(operation, operands);
    for (;;) {
      const packet = this.channel.receive()!;
      const [reply] = packet;
      if (reply === "return") return this.open(packet)[0];
      if (reply === "throw") throw this.thrownIn(this.open(packet));
      if (reply === "exit") process.exit(packet[1][0] as number);
      this.serve(packet);
    }
  }

  protected serve(packet: Packet): void {
    let result: unknown;
    try {
      result = this.reflect(packet[0], this.open(packet));
    } catch (error) {
      return this.sendError(error);
    }
    this.sendResult(result);
  }

  protected remoteFor(_id: number): Remote | undefined {
    return undefined;
  }

  protected proxyFor(description: Description): object {
    return this.proxies.arrive(description.id, () => this.newProxy(description));
  }

  protected newProxy({ id, isFunction }: Description): object {
    const ask = <T>(operation: Operation, ...operands: unknown[]): T =>
      this.request(operation, [id, ...operands]) as T;
    const remote = this.remoteFor(id);
    // A bound function can be called and constructed, and has no property that a trap must report.
    const proxy = new Proxy(isFunction ? function () {}.bind(undefined) : {}, {
      apply: (_, receiver, args) => this.request("apply", [id, receiver, ...args]),
      construct: (_, args) => this.request("construct", [id, ...args]) as object,
      get(_, key): unknown {
        if (typeof key === "string") return ask("get", key);
        return key === REMOTE ? remote : undefined;
      },
      set: (_, key, value) => ask("set", key, value),
      // With a tag, it is not taken for plain data.
      has: (_, key) => (typeof key === "string" ? ask("has", key) : key === Symbol.toStringTag),
      deleteProperty: (_, key) => ask("delete", key),
      ownKeys: () => ask("keys"),
      getOwnPropertyDescriptor: () => ({ enumerable: true, configurable: true }),
    });
    this.proxyIds.set(proxy, id);
    return proxy;
  }
}

/** Perl's end of a channel. */
export class PerlPeer extends BlockingPeer {
  readonly proxies = new CountedProxies((id, count) => this.released.push(id, count));

  /** The object that the other thread offers from the start. */
  otherRoot(): object {
    return this.newProxy({ id: ROOT, isFunction: false });
  }

  protected override send(operation: Operation, operands: unknown[]): void {
    this.proxies.sweep();
    super.send(operation, operands);
  }

  protected override remoteFor(id: number): Remote {
    return {
      hold: (change) => this.proxies.hold(id, change),
      wait: (milliseconds) => this.request("wait", [id, milliseconds]) as [unknown] | undefined,
    };
  }
}
