// The names of modules, and of releases, which CPAN keeps at paths like H/HA/HAARG/Moo-2.005005.tar.gz.
import { posix } from "node:path";

const ARCHIVE_ENDING = /\.(?:tar\.(?:gz|bz2|xz)|tgz|tbz|zip)$/i;

export interface ReleaseName {
  /** `Moo-2.005005` */
  name: string;
  /** `Moo` */
  distribution: string;
  version: string;
}

export function isModuleName(name: string): boolean {
  return /^[A-Za-z_]\w*(?:::\w+)*$/.test(name);
}

/** As `require` and %INC name it: `Path/Tiny.pm`. */
export function fileOfModule(module: string): string {
  return `${module.replaceAll("::", "/")}.pm`;
}

/** A path becomes part of an address and of a file's name in the cache, so it must stay below both. */
export function isReleasePath(path: string): boolean {
  return /^(?:\w[\w.+-]*\/)+\w[\w.+~=,@-]*$/.test(path) && ARCHIVE_ENDING.test(path);
}

/** `HAARG/Moo-2.005005.tar.gz` is short for `H/HA/HAARG/Moo-2.005005.tar.gz`. */
export function fullReleasePath(path: string): string {
  return path.replace(/^([A-Z])([A-Z\d])[A-Z\d-]*\//, "$1/$1$2/$&");
}

export function nameOfRelease(path: string): ReleaseName {
  const name = posix.basename(path).replace(ARCHIVE_ENDING, "");
  const [, distribution = name, version = "0"] =
    /^(.+)-(v?\d[^-]*(?:-TRIAL\d*|-\d+)?)$/.exec(name) ?? [];
  return { name, distribution, version };
}
