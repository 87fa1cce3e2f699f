import type { Port } from "../../program/ports.ts";

export const port: Port = {
  distribution: "Clone",
  module: "Clone",
  versions: ["0.40", "0.47"],
  standIn: `package Clone;
use Exporter ();
use XSLoader ();
our $VERSION = "0.46";
our @ISA = "Exporter";
our @EXPORT_OK = "clone";
XSLoader::load(__PACKAGE__, $VERSION);
1;
`,
};
