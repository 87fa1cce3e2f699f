// Some runs of bytes as one, with their lengths and a checksum in front.

/** Guards against accidents, not forgery. Node's own hashes take longer to load than this to run. */
function checksum(bytes: Buffer, stride: number = 1): number {
  const aligned = bytes.byteOffset % 4 === 0 ? bytes : new Uint8Array(bytes);
  const words = new Int32Array(aligned.buffer, aligned.byteOffset, bytes.length >>> 2);
  let sum = bytes.length;
  for (let at = 0; at < words.length; at += stride)
    sum = Math.imul(sum ^ (sum >>> 15), 0x2c1b3c6d) ^ words[at];
  for (let at = words.length * 4; at < bytes.length; at++)
    sum = Math.imul(sum, 0x2c1b3c6d) ^ bytes[at];
  return sum >>> 0;
}

/** Two identities with one name only displace each other, so a sample of a long one will do. */
export function entryName(identity: Buffer): string {
  const stride = 1 + (identity.length >> 12);
  return `${checksum(identity, stride).toString(16)}-${identity.length}.unit`;
}

/** The record's length is a multiple of four, so that those after it stay aligned for `checksum`. */
export function packRecord(fields: Buffer[]): Buffer {
  const header = Buffer.alloc(4 * (1 + fields.length));
  fields.forEach((field, index) => header.writeUInt32LE(field.length, 4 * (1 + index)));
  const length = fields.reduce((sum, field) => sum + field.length, header.length);
  const record = Buffer.concat([header, ...fields], (length + 3) & ~3);
  record.writeUInt32LE(checksum(record.subarray(4)));
  return record;
}

/** Undefined if the record is damaged. */
export function unpackRecord(record: Buffer, count: number): Buffer[] | undefined {
  let start = 4 * (1 + count);
  if (record.length < start || record.readUInt32LE(0) !== checksum(record.subarray(4)))
    return undefined;
  const fields: Buffer[] = [];
  for (let index = 1; index <= count; index++)
    fields.push(record.subarray(start, (start += record.readUInt32LE(4 * index))));
  return fields;
}
