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

test.concurrent("the runtime is in a map's ignoreList, and the Perl is not", async (context) => {
  const project = new Project(context, { "a.pl": SCRIPT }).install();
  await project.build("bundle", "a.pl", "-o", "a.mjs");
  const read = (file: string) => JSON.parse(readFileSync(project.path(file), "utf8"));
  const { sources, ignoreList } = read("a.mjs.map");
  context
    .expect(sources.filter((_: string, index: number) => !ignoreList.includes(index)))
    .toEqual(["a.pl"]);
  context.expect(read("node_modules/pl2js/dist/esm/runtime/v2.js.map").ignoreList).toEqual([0]);
});

const SHOP = `package Shop; use Carp;
sub new { my $self = bless { name => "tea", sizes => [1, undef, \\2] }, shift; $self->{self} = $self; $self }
sub order { croak "sold out" }
1;`;

const SHOPPER = `import Shop from "./Shop.pm";
const shop = Shop.new();
try {
  shop.order();
} catch (error) { console.log(error.message.replace(process.cwd(), ".")); }
console.log(shop);
`;

test.concurrent(
  "croak names its JavaScript caller, and the console shows Perl's values",
  async (context) => {
    const project = new Project(context, { "Shop.pm": SHOP, "shopper.mjs": SHOPPER }).install();
    const [croak, ...shown] = (
      await project.output("--import", "pl2js/register", "shopper.mjs")
    ).split("\n");
    context.expect(croak).toBe("sold out at ./shopper.mjs line 4.");
    context
      .expect(shown.map((line) => line.trim()).join(" "))
      .toBe(
        "<ref *1> Shop { name: 'tea', sizes: [ 1, null, SCALAR { value: 2 } ], self: [Circular *1] } ",
      );
  },
);

test.concurrent("cells, arrays and hashes show their values in a debugger", async (context) => {
  const project = new Project(context, {
    "a.pl":
      'my $cell = 5; my $ref = \\$cell; my @list = ("a", 2); my %pairs = (k => \\@list);\nprint "end";',
    "debug.mjs":
      `import { inspect } from "node:util"; globalThis.inspect = inspect;\n${DEBUGGER}`.replace(
        "[$rate, $sum, prices.values()]",
        "[inspect($cell), inspect(list), pairs.perl]",
      ),
  }).install();
  await project.build("compile", "a.pl", "-o", "a.mjs");
  const bias = SourceMapConsumer.LEAST_UPPER_BOUND;
  const place = { source: "a.pl", line: 2, column: 0, bias };
  const { line, column } = (await mapOf(project, "a.mjs")).generatedPositionFor(place);
  context
    .expect(await project.output("debug.mjs", "a.mjs", String(line), String(column)))
    .toContain('5 ["a", 2] {k => ["a", 2]}');
});
