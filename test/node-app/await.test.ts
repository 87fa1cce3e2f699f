import { createServer } from "node:http";
import { expect, test } from "vitest";
import { Project } from "../toolchain/support.ts";

const SCRIPT = String.raw`use strict; use JS;
  my $response = JS::await(JS::global('fetch')->($ARGV[0], { method => 'POST', body => JS::bytes("\xff") }));
  print $response->status, " ", JS::await($response->json)->{path}, "\n";
  my $package = JS::import('modern');
  print "@{ $package->map([ 1, 2 ], sub { $_[0] * 10 }) } ", JS::await(5), "\n";
  JS::global('console')->log("in order");
  my ($failing, $slow) = ($package->fail, JS::import('node:timers/promises')->setTimeout(5, 'slow'));
  print JS::await($slow), "\n";
  eval { JS::await($failing) }; print $@->name, "\n";
  eval { $slow + 1 }; print $@;
  eval { $package->map([1], sub { JS::await($slow) }) }; print $@;
  my $never = JS::global('Promise')->new(sub { });
  eval { local $SIG{ALRM} = sub { die "alarm\n" }; Time::HiRes::alarm(0.05); JS::await($never) }; print $@;
  use Time::HiRes; exit 2;`;

const OUTPUT = `200 /a
10 20 5
in order
slow
RangeError
Can't use a JavaScript promise as a number: wait for it with JS::await at a.pl line 10.
Perl cannot wait in a sub that JavaScript has called: return the promise, or use its \`then\` at a.pl line 11.
alarm
`;

test("a program waits for fetch and for an ES module", async (context) => {
  const server = createServer(({ url }, response) => response.end(JSON.stringify({ path: url })));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  context.onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${server.address().port}/a`;
  const project = new Project(context, {
    "a.pl": SCRIPT,
    "node_modules/modern/package.json": '{ "type": "module", "exports": "./index.js" }',
    "node_modules/modern/index.js": `export const map = (list, callback) => list.map((item) => callback(item));
      export const fail = async () => { throw new RangeError("no"); };`,
  });
  const expected = { status: 2, stdout: OUTPUT, stderr: "" };
  expect(await project.pl2js("run", "a.pl", url)).toMatchObject(expected);

  const elsewhere = new Project(context);
  await project.build("bundle", "a.pl", "-o", elsewhere.path("a.cjs"), "--minify");
  expect(await elsewhere.node(["a.cjs", url])).toMatchObject(expected);
});

test("a promise that nothing can settle is an error, not a hang", async (context) => {
  const project = new Project(context, {
    "node_modules/late/package.json": '{ "type": "module", "exports": { "import": "./index.js" } }',
    "node_modules/late/index.js":
      "export const never = await Promise.resolve(() => new Promise(() => {}));",
  });
  const { stderr } = await project.pl2js(
    "run",
    "-e",
    "use JS; JS::await(JS::import('late')->never)",
  );
  expect(stderr).toBe("Nothing is left that could settle this promise at -e line 1.\n");
});

test("a plain import says what to use instead", async (context) => {
  const project = new Project(context, {
    "A.pm": "package A; use JS; sub get { JS::await($_[0]) } 1;",
    "app.mjs": `import { get } from "./A.pm";
      try { get(Promise.resolve(1)); } catch (error) { console.log(get(2), error.message); }`,
  });
  await project.build("bundle", "app.mjs", "-o", "out.mjs");
  expect(await project.output("out.mjs")).toMatch(/^2 Can't wait.*Interpreter.* at A.pm line 1/);
});
