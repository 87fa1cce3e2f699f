import { defineModule } from "../define.ts";
import { subUtilSubs } from "./Util/functions.ts";

export function install(): void {
  defineModule("Sub::Name", {
    version: "0.26",
    export: ["subname"],
    subs: { subname: subUtilSubs().set_subname },
  });
}
