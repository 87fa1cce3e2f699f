import { test } from "vitest";
import { Project } from "./support.ts";

const BRIDGE_OUTPUT = "perl 1\njs 2\nend\n";

test.concurrent("values, objects and errors cross from JavaScript", async (context) => {
  const project = new Project(context).install();
  context
    .expect(await project.output("--import", "pl2js/register", "bridge.mjs"))
    .toBe(BRIDGE_OUTPUT);
});

test.concurrent("and do so in a minified bundle", async (context) => {
  const project = new Project(context);
  await project.build("bundle", "bridge.mjs", "-o", "out.mjs", "--minify");
  context.expect(await project.output("out.mjs")).toBe(BRIDGE_OUTPUT);
});

test.concurrent("Perl reaches JavaScript's modules and globals", async (context) => {
  const project = new Project(context, {
    "helper.cjs": "exports.twice = (callback) => [callback(1), callback(2)];",
    "a.pl": String.raw`use strict; use JS;
      my $path = JS::import('node:path');
      print $path->join('a', 'b'), $path->sep, $path->{sep}, "\n";
      JS::global('console')->log('hi', { list => [1] });
      my $map = JS::global('Map')->new;
      $map->set(key => 5)->set(other => 6);
      print $map->size, $map->get('key'), JS::global('parseInt')->('ff', 16), "\n";
      print "@{ JS::import('./helper.cjs')->twice(sub { $_[0] * 10 }) }\n";
      print JS::global('TextDecoder')->new->decode(JS::bytes("ok")), "\n";
      eval { JS::global('JSON')->parse('{') }; print ref $@, " ", $@->name, "\n";
      eval { JS::import('./helper.cjs')->twice(sub { die { code => 7 } }) }; print $@->{code}, "\n";
      eval { $path->nothing }; print $@;`,
  });
  const { stdout, stderr } = await project.pl2js("run", "a.pl");
  context
    .expect(stdout, stderr)
    .toBe(
      "a/b//\nhi { list: [ 1 ] }\n25255\n10 20\nok\nJS::Error SyntaxError\n7\n" +
        `Can't locate JavaScript method or property "nothing" at a.pl line 12.\n`,
    );
});

test.concurrent("names that are special in JavaScript cross as ordinary ones", async (context) => {
  const project = new Project(context, {
    "constructor.pm": `package constructor;
      sub new { bless {}, shift }
      sub class { "class" } sub delete { "delete" } sub default { "default" }
      sub __proto__ { "proto" } sub constructor { "constructor" }
      sub names { join ",", sort keys %{ $_[0] } }
      sub data { +{ __proto__ => { polluted => 1 }, constructor => 2 } } 1;`,
    "app.mjs": `import Package, { class as kind, delete as remove, __proto__, names, data } from "./constructor.pm";
      const object = Package.new();
      console.log(kind(), remove(), __proto__(), Package.default(), object.__proto__(), object.constructor());
      console.log(names(JSON.parse('{ "__proto__": 1, "toString": 2 }')), JSON.stringify(data()), data().polluted);`,
  }).install();
  const expected = `class delete proto default proto constructor
__proto__,toString {"__proto__":{"polluted":1},"constructor":2} undefined\n`;
  context.expect(await project.output("--import", "pl2js/register", "app.mjs")).toBe(expected);
  await project.build("bundle", "app.mjs", "-o", "out.mjs", "--minify");
  context.expect(await project.output("out.mjs")).toBe(expected);
});
