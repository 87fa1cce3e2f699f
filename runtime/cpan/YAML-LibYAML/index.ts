// YAML::XS, with what it needs of libyaml. The `yaml` package would not do: it reads YAML 1.2, so it
// refuses files that libyaml takes, and it lays its output out otherwise.
import { defineFunctions } from "../../builtins/usage.ts";
import { fail } from "../../core/index.ts";
import { defineSubs } from "../../core/native-subs.ts";
import { argumentSlot } from "../../native/containers.ts";
import { dump } from "./dump.ts";
import { load } from "./load.ts";

export { port } from "./port.ts";

export function boot(): void {
  defineFunctions("YAML::XS::LibYAML", {
    "Load(yaml_sv)": (args) => load(args.get(0)),
    "libyaml_version()": () => "0.2.5",
  });
  defineSubs("YAML::XS::LibYAML", {
    Dump: {
      body: (args) => dump(Array.from({ length: args.length }, (_, at) => argumentSlot(args, at))),
      copiesArguments: false,
    },
  });
  defineSubs("YAML::XS", {
    new: () => fail("pl2js does not have the object interface of YAML::XS: use Load and Dump"),
  });
}
