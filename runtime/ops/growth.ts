// `.=` on a long string. V8 keeps a concatenation as a tree until it is read, and millions of small
// nodes cost far more than their characters, above all once they have outlived a collection.

export const LONG = 0x10000;
/** How many appends make one flat piece. */
const RUN = 256;

/**
 * The long string that was appended to last, as a head and a recent tail. Flattening the tail alone
 * and joining it to the head gives the same string with fewer nodes.
 */
class Growth {
  whole: string;
  readonly head: string;
  tail = "";
  appends = 0;

  constructor(head: string) {
    this.whole = this.head = head;
  }
}

/** Made afresh for each run, since stores into a young object are the cheaper. */
let growing = /* @__PURE__ */ new Growth("");

/** Where the results of reads go that are made only for their effect. */
const sink = { code: 0 };

export function extended(old: string, more: string): string {
  return old.length < LONG ? old + more : extendedLong(old, more);
}

function extendedLong(old: string, more: string): string {
  const growth = growing;
  if (old.length !== growth.whole.length || old !== growth.whole) return extendedOther(old, more);
  const tail = growth.tail + more;
  if (++growth.appends < RUN) {
    growth.tail = tail;
    return (growth.whole = old + more);
  }
  sink.code = tail.charCodeAt(0);
  return follow(growth.head + tail);
}

function follow(string: string): string {
  growing = new Growth(string);
  return string;
}

/**
 * Telling two strings of one length apart reads them. So strings that grow in turns are not
 * followed, but flattened whole each time they gain a few percent.
 */
function extendedOther(old: string, more: string): string {
  if (growing.whole.length > 0) follow("");
  // A line that joins a long text would otherwise bring its own tree along.
  if (more.length > 12 && more.length < 512) sink.code = more.charCodeAt(0);
  const result = old + more;
  const changedBits = result.length ^ old.length;
  if (changedBits < LONG >> 3 || changedBits <= result.length >> 3) return result;
  if (more.length < 64) sink.code = result.charCodeAt(0);
  return follow(result);
}

/** The last `count` code units of a string that is growing, which spares flattening all of it. */
export function grownEnd(string: string, count: number): string | undefined {
  if (string.length < LONG || count > LONG >> 4) return undefined;
  const { whole, head, tail } = growing;
  if (string.length !== whole.length || string !== whole) return undefined;
  const missing = count - tail.length;
  return missing <= 0 ? tail.slice(-missing) : head.slice(-missing) + tail;
}
