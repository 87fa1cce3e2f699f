// The C part of XML::LibXML, on libxml2.
import { fail } from "../../core/index.ts";
import { locateInCatalogs } from "./catalogs.ts";
import { defineAll } from "./define.ts";
import { defineDocuments } from "./document-methods.ts";
import { defineDtds } from "./dtds.ts";
import { defineElements } from "./element-methods.ts";
import { defineErrors } from "./errors.ts";
import { startLibrary, VERSION } from "./library.ts";
import { defineNodes } from "./node-methods.ts";
import { defineParser } from "./parser-methods.ts";
import { definePatterns } from "./patterns.ts";
import { defineReader } from "./reader-methods.ts";
import { readers, registerInput } from "./resources.ts";
import { defineSchemas } from "./schemas.ts";
import { defineText } from "./text-methods.ts";
import { defineXPath } from "./xpath-methods.ts";

export { port } from "./port.ts";

export function boot(): void {
  startLibrary();
  registerInput();
  readers.locate = locateInCatalogs;
  const version = VERSION.reduce((number, part) => number * 100 + part);
  defineAll("", {
    "LIBXML_DOTTED_VERSION()": () => VERSION.join("."),
    "LIBXML_VERSION()": () => version,
    "LIBXML_RUNTIME_VERSION()": () => String(version),
    "HAVE_STRUCT_ERRORS HAVE_SCHEMAS HAVE_READER()": () => 1,
    "HAVE_THREAD_SUPPORT INIT_THREAD_SUPPORT _leaked_nodes()": () => 0,
    "import_GDOME export_GDOME(...)": () => fail("GDOME Support not compiled"),
  });
  defineErrors();
  defineParser();
  defineNodes();
  defineDocuments();
  defineElements();
  defineText();
  defineDtds();
  defineXPath();
  defineSchemas();
  definePatterns();
  defineReader();
}
