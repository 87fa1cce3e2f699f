import * as host from "../../host/index.ts";

/** `$Config{archname}` */
export function architectureName(): string {
  return `js-${host.systemName()}`;
}
