// What a JSON object has been told. The names are those of its methods.
import type { PerlHash } from "../../core/index.ts";

export const SHARED_SWITCHES = [
  "ascii",
  "latin1",
  "utf8",
  "indent",
  "canonical",
  "space_before",
  "space_after",
  "allow_nonref",
  "shrink",
  "allow_blessed",
  "convert_blessed",
  "relaxed",
  "allow_unknown",
  "allow_tags",
] as const;

export const CPANEL_SWITCHES = [
  "binary",
  "allow_barekey",
  "allow_singlequote",
  "allow_bignum",
  "escape_slash",
  "allow_stringify",
  "unblessed_bool",
  "allow_dupkeys",
  "require_types",
  "type_all_string",
  "dupkeys_as_arrayref",
] as const;

export type Switch = (typeof SHARED_SWITCHES | typeof CPANEL_SWITCHES)[number];

export class Settings implements Record<Switch, boolean> {
  ascii = false;
  latin1 = false;
  utf8 = false;
  indent = false;
  canonical = false;
  space_before = false;
  space_after = false;
  allow_nonref = false;
  shrink = false;
  allow_blessed = false;
  convert_blessed = false;
  relaxed = false;
  allow_unknown = false;
  allow_tags = false;
  binary = false;
  allow_barekey = false;
  allow_singlequote = false;
  allow_bignum = false;
  escape_slash = false;
  allow_stringify = false;
  unblessed_bool = false;
  allow_dupkeys = false;
  require_types = false;
  type_all_string = false;
  dupkeys_as_arrayref = false;
  max_depth = 512;
  max_size = 0;
  indent_length = 3;
  stringify_infnan = 0;
  /** The Perl values that it owns: `filter`, the hash `keyFilters`, `true` and `false`. */
  held: PerlHash | undefined = undefined;
}

export const TOO_DEEP =
  "json text or perl structure exceeds maximum nesting level (max_depth set too low?)";
