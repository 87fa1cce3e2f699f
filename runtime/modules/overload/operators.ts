/** The keys of `use overload`, under the names that `%overload::ops` gives their groups. */
export const OVERLOADABLE: Readonly<Record<string, string>> = {
  with_assign: "+ - * / % ** << >> x .",
  assign: "+= -= *= /= %= **= <<= >>= x= .=",
  num_comparison: "< <= >  >= == !=",
  "3way_comparison": "<=> cmp",
  str_comparison: "lt le gt ge eq ne",
  binary: "& &= | |= ^ ^= &. &.= |. |.= ^. ^.=",
  unary: "neg ! ~ ~.",
  mutators: "++ --",
  func: "atan2 cos sin exp abs log sqrt int",
  conversion: 'bool "" 0+ qr',
  iterators: "<>",
  filetest: "-X",
  dereferencing: "${} @{} %{} &{} *{}",
  matching: "~~",
  special: "nomethod fallback =",
};

export function isOverloadable(key: string): boolean {
  return Object.values(OVERLOADABLE).some((group) => group.split(/ +/).includes(key));
}
