import { readFileSync, renameSync, rmSync, statSync } from "node:fs";
import { test } from "vitest";
import { pl2js } from "../support/run.ts";
import { Project } from "./support.ts";

const COMPILER = "Missing right curly or square bracket";

test.concurrent("hello world is small, and has no compiler", async (context) => {
  const project = new Project(context, { "a.pl": 'use strict; use warnings; print "Hello\\n";' });
  await project.build("bundle", "a.pl", "-o", "a.js", "--minify");
  context.expect(await project.output("a.js")).toBe("Hello\n");
  context.expect(statSync(project.path("a.js")).size).toBeLessThanOrEqual(100_000);
  context.expect(readFileSync(project.path("a.js"), "utf8")).not.toContain(COMPILER);
});

test.concurrent.for(["out.mjs", "out.cjs"])(
  "%s carries modules and their DATA",
  async (name, context) => {
    const project = new Project(context);
    await project.build("bundle", "report.pl", "-I", "lib", "-o", name, "--minify");
    rmSync(project.path("lib"), { recursive: true });
    context.expect(await project.output(name, "2", "5")).toBe("mean 3.5 ms\n");
  },
);

test.concurrent(
  "modules load lazily, and --include narrows those named at run time",
  async (context) => {
    const project = new Project(context, {
      "a.pl": `print "start\\n"; require Late if @ARGV > 1;\neval "require Plugin::$ARGV[0]; 1" or print $@ =~ s/ in .*//sr, "\\n";`,
      "lib/Late.pm": 'print "late\\n"; 1;',
      "lib/Plugin/One.pm": 'print "one\\n"; 1;',
      "lib/Plugin/Two.pm": 'print "two\\n"; 1;',
    });
    const args = ["bundle", "a.pl", "-I", "lib", "-o", "a.mjs"];
    context.expect(await project.build(...args, "--include", "Plugin::O*")).toBe("");
    context.expect(readFileSync(project.path("a.mjs"), "utf8")).toContain(COMPILER);
    rmSync(project.path("lib"), { recursive: true });
    context.expect(await project.output("a.mjs", "One")).toBe("start\none\n");
    context
      .expect(await project.output("a.mjs", "Two", "x"))
      .toBe("start\nlate\nCan't locate Plugin/Two.pm\n");
  },
);

test.concurrent("a file that FindBin names moves with the bundle", async (context) => {
  const project = new Project(context, {
    "bin/a.pl": 'use FindBin; require "$FindBin::Bin/helper.pl"; print help(), "\\n";',
    "bin/helper.pl": 'sub help { "helped" } 1;',
  });
  context.expect(await project.build("bundle", "bin/a.pl", "-o", "bin/a.mjs")).toBe("");
  renameSync(project.path("bin/a.mjs"), project.path("lib/a.mjs"));
  rmSync(project.path("bin"), { recursive: true });
  context.expect(await project.output("lib/a.mjs")).toBe("helped\n");
});

test.concurrent(
  "a bundle recurses deeply, and warns as perl does while compiling",
  async (context) => {
    const project = new Project(context, {
      "a.pl":
        'use warnings; no warnings "recursion"; my $x; my $x; sub depth { $_[0] ? 1 + depth($_[0] - 1) : 0 } print depth(100000);',
    });
    await project.build("bundle", "a.pl", "-o", "a.cjs");
    const stderr = '"my" variable $x masks earlier declaration in same scope at a.pl line 1.\n';
    context.expect(await project.node(["a.cjs"])).toEqual({ status: 0, stdout: "100000", stderr });
  },
);

test.concurrent("a script can still read itself, and find its folder", async (context) => {
  const project = new Project(context, {
    "bin/a.pl":
      '# usage\nuse Cwd "abs_path"; open my $self, "<", $0 or die; print scalar <$self>, abs_path($0);',
  });
  await project.build("bundle", "bin/a.pl", "-o", "out/a.mjs");
  rmSync(project.path("bin"), { recursive: true });
  context.expect(await project.output("out/a.mjs")).toMatch(/^# usage\n\/.*\/out\/a\.pl$/);
});

test.concurrent.for([
  [
    '$SIG{USR1} = sub { print "caught" }; kill USR1 => $$; select undef, undef, undef, 0.1',
    "caught",
  ],
  ["sub MODIFY_CODE_ATTRIBUTES { print $_[2]; () } sub f :Mine {}", "Mine"],
  ['sub never { socket(my $handle, 1, 1, 1); $handle->close } print "ok"', "ok"],
  ['use strict; eval { my $name = "x"; $$name }; print $@ =~ /^Can.t use string/', "1"],
  ['use strict; use warnings; print join " ", sort keys %INC', "strict.pm warnings.pm"],
  ['use warnings; sub asks { warnings::enabled("void") } print asks()', "0"],
  ['print utf8::is_utf8("\\x{100}"), " $^V"', "1 v5.36.0"],
])("a bundle has the parts that its code names: %s", async ([source, expected], context) => {
  const project = new Project(context, { "a.pl": source });
  await project.build("bundle", "a.pl", "-o", "a.cjs");
  context.expect(await project.output("a.cjs")).toBe(expected);
});

test.concurrent("the entry may be TypeScript, or a module", async (context) => {
  const project = new Project(context, {
    "app.ts":
      'import { mean } from "./lib/Stats.pm"; const value: number = mean(2, 4); console.log(value);',
    "use.cjs": 'console.log(require("./stats.cjs").minmax.list(5, 9, 7));',
  });
  await project.build("bundle", "app.ts", "-o", "out.mjs");
  await project.build("bundle", "lib/Stats.pm", "-o", "stats.cjs");
  context
    .expect([await project.output("out.mjs"), await project.output("use.cjs")])
    .toEqual(["3\n", "[ 5, 9 ]\n"]);
});

test.concurrent("--as-function gives a fresh interpreter for each call", async (context) => {
  const project = new Project(context, {
    "a.pl": `our $calls++; open my $in, "<", $ARGV[0] or die "$ARGV[0]: $!\\n"; open my $out, ">", "upper.txt";
      print $out uc <$in>; print "call $calls ", <STDIN>; exit 4;`,
    "use.mjs": `import run from "./a.mjs";
      const text = (bytes) => new TextDecoder().decode(bytes);
      for (const files of [{ "in.txt": "abc" }, { "in.txt": Uint8Array.of(120) }, {}]) {
        const result = await run({ args: ["in.txt"], files, stdin: "!" });
        console.log(result.status, text(result.stdout), text(result.files["upper.txt"]), text(result.stderr));
      }`,
  });
  await project.build("bundle", "a.pl", "-o", "a.mjs", "--as-function", "--minify");
  context.expect(readFileSync(project.path("a.mjs"), "utf8")).not.toMatch(/"node:|\bprocess\./);
  context
    .expect(await project.output("use.mjs"))
    .toBe("4 call 1 ! ABC \n4 call 1 ! X \n2   in.txt: No such file or directory\n\n");
});

test.concurrent("a bundle carries the packages that JS::import names", async (context) => {
  const project = new Project(context, {
    "a.pl": "use JS; print JS::import('shout')->shout('hi');",
    "node_modules/shout/index.js":
      'const { sep } = require("node:path"); exports.shout = (text) => text + sep;',
  });
  await project.build("bundle", "a.pl", "-o", "a.mjs");
  rmSync(project.path("node_modules"), { recursive: true });
  context.expect(await project.output("a.mjs")).toBe("hi/");
});

test.concurrent("a module of the library that loads plugins gets them", async (context) => {
  const project = new Project(context, {
    "a.pl": "use Host; print Host::load(@ARGV);",
    "library/Host.pm": `package Host; my $base = "Host::Plugin";
      sub load { my $file = "$base/$_[0].pm" =~ s{::}{/}r; require $file } 1;`,
    "library/Host/Plugin/One.pm": '"one";',
  });
  const env = { PL2JS_PERL_LIB: project.path("library") };
  const built = await pl2js(["bundle", "a.pl", "-o", "a.cjs"], { cwd: project.directory, env });
  context.expect(built.stderr).toBe("");
  context.expect(await project.output("a.cjs", "One")).toBe("one");
});

test.concurrent("a bundle passes binary data through, from a path with spaces", async (context) => {
  const project = new Project(context, { "my café/a b.pl": "print while <STDIN>;" });
  await project.build("bundle", "my café/a b.pl", "-o", "my café/out é.cjs");
  const input = String.fromCharCode(...Array.from({ length: 512 }, (_, at) => at % 256));
  context.expect((await project.node(["my café/out é.cjs"], { input })).stdout).toBe(input);
});

test.concurrent("runaway recursion in a bundle is an error that eval catches", async (context) => {
  const project = new Project(context, {
    "a.pl": "sub down { down() + 1 } eval { down() }; print $@",
  });
  await project.build("bundle", "a.pl", "-o", "a.cjs");
  context
    .expect(await project.output("a.cjs"))
    .toBe("Deep recursion limit exceeded at a.pl line 1.\n");
});
