// The HTML and XML modules' own Perl, as the system's packages install it, on the ports of their C parts.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "vitest";
import { ROOT, run } from "../support/run.ts";
import { Project } from "../toolchain/support.ts";

const FOLDER = join(ROOT, "test/system/markup");
const MISSING = /^Can't locate (?:HTML|XML)\//;

for (const name of ["html", "expat", "libxml"])
  test.concurrent(`${name}.pl prints what it does in perl`, async (context) => {
    const { stdout, stderr } = await run([join(FOLDER, `${name}.pl`)]);
    context.skip(MISSING.test(stderr), "the module is not installed");
    context.expect(stdout, stderr).toBe(readFileSync(join(FOLDER, `${name}.out`), "latin1"));
  });

test.concurrent("a bundle carries both XML libraries", async (context) => {
  const project = new Project(context, {
    "main.pl": `use XML::LibXML; use XML::Parser;
      print XML::LibXML->load_xml(string => "<a>1</a>")->findvalue("/a + 1"),
        XML::Parser->new(Style => "Tree")->parse("<b/>")->[0];`,
  });
  const { stderr } = await project.pl2js("bundle", "main.pl", "-o", "main.cjs");
  context.skip(/Can't locate XML\//.test(stderr), "the modules are not installed");
  context.expect(await project.output("main.cjs")).toBe("2b");
});
