// A response as Perl gives it: checked, and freed of any chunking, which is the server's business.
import { findHeader, type Outgoing } from "./exchange.ts";

/** Undoes `Transfer-Encoding: chunked`, as far as the input goes. */
class Dechunker {
  private pending = "";
  /** How much of the current chunk is still to come. */
  private left = 0;

  decode(bytes: string): string {
    let text = this.pending + bytes;
    let decoded = "";
    for (;;) {
      const data = text.slice(0, this.left);
      decoded += data;
      this.left -= data.length;
      text = text.slice(data.length);
      const head = /^(?:\r\n)?([\da-f]+)[^\n]*\n/i.exec(text);
      if (head === null) break;
      this.left = parseInt(head[1], 16);
      text = this.left === 0 ? "" : text.slice(head[0].length);
    }
    this.pending = text;
    return decoded;
  }
}

export class Reply {
  private dechunker: Dechunker | undefined;

  constructor(private readonly outgoing: Outgoing) {}

  whole(status: string, body: string, headers: string[]): void {
    const code = this.checkHead(status, headers);
    this.outgoing.whole(code, headers, this.dechunker?.decode(body) ?? body);
  }

  start(status: string, headers: string[]): void {
    this.outgoing.start(this.checkHead(status, headers), headers);
  }

  write(bytes: string): Promise<void> | void {
    return this.outgoing.write(this.dechunker?.decode(bytes) ?? bytes);
  }

  end(): void {
    this.outgoing.end();
  }

  private checkHead(status: string, headers: string[]): number {
    if (!/^[2-9]\d\d$/.test(status)) throw new Error(`"${status}" is not the status of a response`);
    if (headers.length % 2 !== 0) throw new Error("A response's headers must come in pairs");
    const coding = findHeader(headers, "transfer-encoding");
    if (coding >= 0 && /^chunked$/i.test(headers[coding + 1])) {
      headers.splice(coding, 2);
      this.dechunker = new Dechunker();
    }
    return Number(status);
  }
}
