// The ports that `XSLoader::load` can find. A port is the C part of a distribution, in TypeScript.
import type { Library } from "../host/types.ts";

export interface Port {
  /** As CPAN spells it, such as `Sub-Name`. Its folder in runtime/cpan has this name. */
  readonly distribution: string;
  /** The package that `XSLoader::load` is asked for. */
  readonly module: string;
  /** The module whose file calls `XSLoader::load`, if that is another. */
  readonly loadedBy?: string;
  /** The first and last versions of the distribution whose Perl code it fits. */
  readonly versions: readonly [first: string, last: string];
  /** Whether Perl's own library has it. The copy that comes with pl2js then wins, since it fits. */
  readonly isInCore?: boolean;
  /** Perl source for its module, used where the distribution is not installed. */
  readonly standIn?: string;
  /** The files that it loads for a program that has some method or string: `{ word: ["A/B.pm"] }`. */
  readonly loadsFor?: Readonly<Record<string, readonly string[]>>;
  /** The optional npm packages that it uses, which a bundle then carries. */
  readonly libraries?: readonly Library[];
}

export interface RegisteredPort {
  readonly port: Port;
  /** Defines what the distribution's `.xs` file does. */
  readonly boot: () => void;
}

const ports = /* @__PURE__ */ new Map<string, RegisteredPort>();

export function registerPort(port: Port, boot: () => void): void {
  ports.set(port.module, { port, boot });
}

export function findPort(module: string): RegisteredPort | undefined {
  return ports.get(module);
}

/** The modules of Perl's own library that can load their C part, as in `Time/Piece`. */
export function corePorts(): string[] {
  const inCore = [...ports.values()].filter(({ port }) => port.isInCore);
  return inCore.map(({ port }) => port.module.replaceAll("::", "/"));
}

/** `name` is as in %INC: `Time/Piece.pm`. */
export function portOfFile(name: string): Port | undefined {
  return name.endsWith(".pm")
    ? ports.get(name.slice(0, -3).replaceAll("/", "::"))?.port
    : undefined;
}

/** A version is a decimal, as in `0.46` or the trial release `0.46_01`, or dotted, as in `v3.16.0`. */
export function asDecimal(version: string): number {
  const parts = version.replace(/^v|_/g, "").split(".");
  if (!/^v|\..*\./.test(version)) return Number(parts.join("."));
  return Number(`${parts.shift()}.${parts.map((part) => part.padStart(3, "0")).join("")}`);
}

export function fitsVersion({ versions: [first, last] }: Port, version: string): boolean {
  const number = asDecimal(version);
  return number >= asDecimal(first) && number <= asDecimal(last);
}

/** Such as `0.43 to 0.47`, for messages. */
export function describeVersions({ versions: [first, last] }: Port): string {
  return first === last ? first : `${first} to ${last}`;
}
