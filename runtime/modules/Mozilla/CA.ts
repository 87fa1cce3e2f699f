// Mozilla::CA. HTTP::Tiny and LWP verify no server without it or a file of the system's, and its own
// file would grow stale in a bundle. So it names the authorities that IO::Socket::SSL trusts anyway.
import { defineModule } from "../define.ts";
import { systemFile } from "../IO/Socket/SSL/authorities.ts";

export function install(): void {
  defineModule("Mozilla::CA", { version: "20221114", subs: { SSL_ca_file: systemFile } });
}
