// Every port of a distribution's C part. This is plain data, so a tool can ask it without loading one.
import type { Port } from "../program/ports.ts";
import { port as xsAccessor } from "./Class-XSAccessor/port.ts";
import { port as xstring } from "./XString/port.ts";
import { port as clone } from "./Clone/port.ts";
import { port as cpanelJson } from "./Cpanel-JSON-XS/port.ts";
import { port as json } from "./JSON-XS/port.ts";
import { port as csv } from "./Text-CSV_XS/port.ts";
import { port as yaml } from "./YAML-LibYAML/port.ts";
import { port as peek } from "./Devel-Peek/port.ts";
import { port as fastCalc } from "./Math-BigInt-FastCalc/port.ts";
import { port as subName } from "./Sub-Name/port.ts";
import { port as zlib } from "./Compress-Raw-Zlib/port.ts";
import { port as timePiece } from "./Time-Piece/port.ts";
import { port as bzip2 } from "./Compress-Raw-Bzip2/port.ts";
import { port as collate } from "./Unicode-Collate/port.ts";
import { port as htmlParser } from "./HTML-Parser/port.ts";
import { port as xmlParser } from "./XML-Parser/port.ts";
import { port as libxml } from "./XML-LibXML/port.ts";
import { port as moose } from "./Moose/port.ts";
import { port as dbi } from "./DBI/port.ts";
import { port as mysql } from "./DBD-mysql/port.ts";
import { port as postgres } from "./DBD-Pg/port.ts";
import { port as sqlite } from "./DBD-SQLite/port.ts";
import { port as sdbm } from "./SDBM_File/port.ts";
import { port as template } from "./Template-Toolkit/port.ts";
import { port as threads } from "./threads/port.ts";
import { port as threadsShared } from "./threads-shared/port.ts";
import { port as normalize } from "./Unicode-Normalize/port.ts";

export { describeVersions, fitsVersion, type Port } from "../program/ports.ts";

export const PORTS: readonly Port[] = [
  collate,
  bzip2,
  clone,
  dbi,
  cpanelJson,
  csv,
  fastCalc,
  json,
  htmlParser,
  libxml,
  moose,
  mysql,
  normalize,
  postgres,
  peek,
  sdbm,
  sqlite,
  subName,
  template,
  threads,
  threadsShared,
  timePiece,
  yaml,
  xsAccessor,
  xstring,
  xmlParser,
  zlib,
];

/** `name` is as CPAN spells it: `Sub-Name`. */
export function portOfDistribution(name: string): Port | undefined {
  return PORTS.find(({ distribution }) => distribution === name);
}

/** `name` is a package: `Sub::Name`. */
export function portOfModule(name: string): Port | undefined {
  return PORTS.find(({ module, loadedBy }) => module === name || loadedBy === name);
}
