import { defineSubs } from "../../core/native-subs.ts";
import { subUtilSubs } from "../../modules/Sub/Util/functions.ts";

export { port } from "./port.ts";

export function boot(): void {
  defineSubs("Sub::Name", { subname: subUtilSubs().set_subname });
}
