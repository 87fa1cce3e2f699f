// A handle owns its Perl value until it is disposed of or collected. JavaScript runs finalizers only
// between tasks, and keeps all that they watch until then. So a loop that makes handles without
// a pause stops watching those whose end no Perl code could notice, and the collector frees them whole.
import {
  Code,
  findMethod,
  PerlArray,
  PerlHash,
  Referent,
  release,
  retain,
  Scalar,
  ScalarRef,
  VirtualArray,
  VirtualHash,
} from "../core/index.ts";
import { enterPerl, UsageError } from "./boundary.ts";

export interface Lease {
  referent: Referent | undefined;
  /** Held strongly until it is watched. */
  handle: object | WeakRef<object> | undefined;
  /** Whether it is in `newLeases`, or past that and watched. */
  status: "new" | "watched" | "unwatched";
}

const MOST_NEW_LEASES = 1000;
/** An object with more parts than this is watched without a look at the rest. */
const MOST_PARTS = 1000;

const leaseOfReferent = /* @__PURE__ */ new WeakMap<Referent, Lease>();
const collected = /* @__PURE__ */ new FinalizationRegistry<Lease>(endLease);
let newLeases: Lease[] = [];
let isReviewDue = false;

/** What a part owns. Undefined if it is magic, or of a kind whose freeing has effects. */
function partsOf(part: object): readonly unknown[] | undefined {
  if (part instanceof Scalar) {
    if (part.extras?.magic !== undefined) return undefined;
    return part.extras?.weak ? [] : [part.raw];
  }
  if (!(part instanceof Referent)) return [];
  const { stash, identity } = part;
  if (identity?.weakCells?.size || identity?.onFree !== undefined) return undefined;
  if (stash && (findMethod(stash, "DESTROY") ?? findMethod(stash, "AUTOLOAD"))) return undefined;
  if (part instanceof VirtualArray || part instanceof VirtualHash) return undefined;
  if (part instanceof PerlArray)
    return part.length > MOST_PARTS ? undefined : part.items.slice(part.start);
  if (part instanceof PerlHash) return part.size > MOST_PARTS ? undefined : part.list;
  if (part instanceof ScalarRef) return [part.cell];
  if (part instanceof Code) return part.captures ?? [];
  return part.kind() === "REGEXP" ? [] : undefined;
}

function isEndNoticeable(referent: Referent): boolean {
  const parts = new Set<object>([referent]);
  for (const part of parts) {
    const inner = partsOf(part);
    if (inner === undefined || parts.size > MOST_PARTS) return true;
    for (const each of inner) if (typeof each === "object" && each !== null) parts.add(each);
  }
  return false;
}

function review(watchesAll: boolean): void {
  const leases = newLeases;
  newLeases = [];
  for (const lease of leases) {
    const { referent, handle } = lease;
    if (referent === undefined) continue;
    lease.status = watchesAll || isEndNoticeable(referent) ? "watched" : "unwatched";
    if (lease.status === "unwatched") continue;
    lease.handle = new WeakRef(handle!);
    collected.register(handle!, lease);
  }
}

function reviewBetweenTasks(): void {
  isReviewDue = false;
  review(true);
}

function noteNew(lease: Lease): void {
  if (newLeases.length >= MOST_NEW_LEASES) review(false);
  lease.status = "new";
  newLeases.push(lease);
  if (isReviewDue) return;
  isReviewDue = true;
  (setTimeout(reviewBetweenTasks) as { unref?(): void }).unref?.();
}

export function endLease(lease: Lease): void {
  const { referent } = lease;
  if (referent === undefined) return;
  lease.referent = undefined;
  if (leaseOfReferent.get(referent) === lease) leaseOfReferent.delete(referent);
  enterPerl(() => release(referent));
}

export function leased(lease: Lease): Referent {
  if (lease.referent === undefined) throw new UsageError("This Perl object has been disposed of");
  // Perl may be about to put something in it that has a destructor.
  if (lease.status === "unwatched") noteNew(lease);
  return lease.referent;
}

/** The one handle of a referent, which `make` makes if there is none. */
export function leaseOut(referent: Referent, make: (lease: Lease) => object): object {
  const known = leaseOfReferent.get(referent);
  const handle =
    known?.status === "watched" ? (known.handle as WeakRef<object>).deref() : known?.handle;
  if (handle !== undefined) {
    leased(known!);
    return handle;
  }
  const lease: Lease = { referent, handle: undefined, status: "new" };
  const made = (lease.handle = make(lease));
  retain(referent);
  leaseOfReferent.set(referent, lease);
  noteNew(lease);
  return made;
}
