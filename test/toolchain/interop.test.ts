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
