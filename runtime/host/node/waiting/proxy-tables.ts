// When a thread lets go of its proxies, and so of the other thread's objects.

/** Tells the other thread that an object, which it has sent `count` times, is no longer needed. */
type Release = (id: number, count: number) => void;

export interface ProxyTable {
  /** Counts an arrival of an object, and gives its proxy. */
  arrive(id: number, make: () => object): object;
}

interface Entry<Reference> {
  id: number;
  proxy: Reference;
  arrivals: number;
}

/** For a thread whose event loop turns: the garbage collector says when. */
export class CollectedProxies implements ProxyTable {
  private readonly entries = new Map<number, Entry<WeakRef<object>>>();
  private readonly collected: FinalizationRegistry<Entry<WeakRef<object>>>;

  constructor(release: Release) {
    this.collected = new FinalizationRegistry((entry) => {
      if (this.entries.get(entry.id) === entry) this.entries.delete(entry.id);
      release(entry.id, entry.arrivals);
    });
  }

  arrive(id: number, make: () => object): object {
    let entry = this.entries.get(id);
    let proxy = entry?.proxy.deref();
    if (entry === undefined || proxy === undefined) {
      proxy = make();
      this.entries.set(id, (entry = { id, proxy: new WeakRef(proxy), arrivals: 0 }));
      this.collected.register(proxy, entry);
    }
    entry.arrivals++;
    return proxy;
  }
}

/** How many proxies may come or go between sweeps. */
const SWEEP_INTERVAL = 256;

/**
 * For Perl's thread, where finalizers may never get their turn: Perl's own counts say when. A proxy
 * that is only passing through has no count, so it is given a whole interval more.
 */
export class CountedProxies implements ProxyTable {
  /** Set once Perl code is loaded whose runtime does not count. */
  keepsAll = false;
  private readonly entries = new Map<number, Entry<object> & { holds: number }>();
  private recent = new Set<number>();
  private older = new Set<number>();

  constructor(private readonly release: Release) {}

  arrive(id: number, make: () => object): object {
    let entry = this.entries.get(id);
    if (entry === undefined)
      this.entries.set(id, (entry = { id, proxy: make(), arrivals: 0, holds: 0 }));
    entry.arrivals++;
    this.recent.add(id);
    return entry.proxy;
  }

  hold(id: number, change: number): void {
    const entry = this.entries.get(id);
    if (entry !== undefined && (entry.holds += change) === 0) this.recent.add(id);
  }

  sweep(): void {
    if (this.recent.size < SWEEP_INTERVAL || this.keepsAll) return;
    for (const id of this.older) {
      const entry = this.entries.get(id);
      if (entry === undefined || entry.holds > 0 || this.recent.has(id)) continue;
      this.entries.delete(id);
      this.release(id, entry.arrivals);
    }
    this.older = this.recent;
    this.recent = new Set();
  }
}
