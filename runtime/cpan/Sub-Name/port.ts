import type { Port } from "../../program/ports.ts";

export const port: Port = {
  distribution: "Sub-Name",
  module: "Sub::Name",
  versions: ["0.21", "0.28"],
  standIn: `package Sub::Name;
use Exporter ();
use XSLoader ();
our $VERSION = "0.26";
*import = \\&Exporter::import;
our @EXPORT = "subname";
XSLoader::load(__PACKAGE__, $VERSION);
1;
`,
};
