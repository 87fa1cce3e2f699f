// Between byte strings and arrays of bytes, at the speed of a copy.

/** The methods behind `toString` and `write`. They take any array of bytes, and check less. */
interface Latin1Methods {
  latin1Slice(this: Uint8Array, start: number, end: number): string;
  latin1Write(this: Uint8Array, string: string, offset: number, length: number): number;
}

/** A constant, so that optimized code calls them directly. */
const methods = /* @__PURE__ */ ((): Latin1Methods => Buffer.prototype)();

export function readLatin1(bytes: Uint8Array, length: number, start: number = 0): string {
  return methods.latin1Slice.call(bytes, start, start + length);
}

export function writeLatin1(string: string, target: Uint8Array, offset: number): void {
  methods.latin1Write.call(target, string, offset, string.length);
}
