import { readFileSync } from "node:fs";
import { SourceMapConsumer } from "source-map";
import { test } from "vitest";
import { Project } from "./support.ts";

const SCRIPT = `#!/usr/bin/perl -w
use JS;
sub total {
    my ($rate, @prices) = @_;
    my $sum = 0; $sum += $_ for @prices;
    print "é", $sum * (1 + $rate), "\\n";
}
total(0.5, 4, 6);
JS::global('Function')->new('console.log(new Error().stack)')->() if @ARGV;
`;

/** Stops at a place in a file through the inspector protocol, and prints the variables there. */
const DEBUGGER = `import { Session } from "node:inspector";
const [file, line, column] = process.argv.splice(2);
const url = new URL(file, import.meta.url).href;
const session = new Session();
session.connect();
session.post("Debugger.enable");
session.post("Debugger.setBreakpointByUrl", { url, lineNumber: line - 1, columnNumber: Number(column) });
session.on("Debugger.paused", ({ params: { callFrames: [{ callFrameId, functionName }] } }) => {
  const expression = "[$rate, $sum, prices.values()].join(' ')";
  session.post("Debugger.evaluateOnCallFrame", { callFrameId, expression }, (_, { result }) => console.log(functionName, result.value));
});
await import(url);
`;

function mapOf(project: Project, file: string) {
  return new SourceMapConsumer(JSON.parse(readFileSync(project.path(`${file}.map`), "utf8")));
}

test.concurrent.for(["compile", "bundle", "bundle --minify"])(
  "%s maps expressions, names and stacks",
  async (command, context) => {
    const project = new Project(context, { "src/a.pl": SCRIPT }).install();
    await project.build(...command.split(" "), "src/a.pl", "-o", "out/a.mjs");
    const map = await mapOf(project, "out/a.mjs");
    context.expect(map.sourceContentFor("../src/a.pl")).toBe(SCRIPT);
    const onLine = new Map();
    map.eachMapping(({ source, originalLine, originalColumn, name }) => {
      if (source === "../src/a.pl" && originalLine === 6)
        onLine.set(originalColumn, name ?? onLine.get(originalColumn));
    });
    const line = SCRIPT.split("\n")[5];
    context.expect([...onLine.keys()]).toContain(line.indexOf("1 +"));
    context.expect(onLine.get(line.indexOf("$rate"))).toBe("$rate");
    context
      .expect(await project.output("--enable-source-maps", "out/a.mjs", "trace"))
      .toMatch(/at .*src\/a\.pl:9:\d+/);
  },
);

test.concurrent.for(["compile", "bundle"])(
  "a breakpoint on a Perl line stops after %s",
  async (command, context) => {
    const project = new Project(context, { "a.pl": SCRIPT, "debug.mjs": DEBUGGER }).install();
    await project.build(command, "a.pl", "-o", "a.mjs");
    const bias = SourceMapConsumer.LEAST_UPPER_BOUND;
    const { line, column } = (await mapOf(project, "a.mjs")).generatedPositionFor({
      source: "a.pl",
      line: 6,
      column: 0,
      bias,
    });
    context
      .expect(await project.output("debug.mjs", "a.mjs", String(line), String(column)))
      .toBe("total 0.5 10 4,6\né15\n");
  },
);
