import { readFileSync } from "node:fs";
import { test, type TestContext } from "vitest";
import { Project } from "./support.ts";

test.concurrent("a project that ports passes", async (context) => {
  const outcome = await new Project(context).pl2js("check", ".");
  context
    .expect(outcome)
    .toEqual({ status: 0, stdout: "Checked 4 files: nothing blocks.\n", stderr: "" });
});

const IN_C = "require XSLoader; XSLoader::load(); 1;";

/** Checks the folder `app`, whose installed modules are in `app/local`. */
async function check(context: TestContext, files: Record<string, string>, ...options: string[]) {
  const inApp = Object.entries({ cpanfile: "", ...files }).map(([name, text]) => [
    `app/${name.replace(/^local/, "local/lib/perl5")}`,
    text,
  ]);
  const project = new Project(context, Object.fromEntries(inApp));
  // These tests take `fork` for their example of an obstacle.
  project.environment = { PL2JS_FORK: "off" };
  const { status, stdout, stderr } = await project.pl2js("check", "app", "--json", ...options);
  context.expect(stderr).toBe("");
  const report = JSON.parse(stdout);
  context.expect(status).toBe(report.ok ? 0 : 1);
  const found = report.diagnostics.map(
    (each) => `${each.file.slice("app/".length)}:${each.line} ${each.severity} ${each.id}`,
  );
  return { ...report, found, project };
}

test.concurrent(
  "every obstacle is listed with its place, in every kind of file",
  async (context) => {
    const { found, advice } = await check(context, {
      "a.pl": "use No::Such;\nuse Fast;\nuse Nor::This;\nmy $pid = fork;\nrequire $ARGV[0];\n",
      "app.psgi": "use IPC::SysV;\nsub { require Later };",
      "b.cgi": "#!/usr/bin/perl -T\n1 +;\nchroot '/';\n",
      "lib/Fast.pm": `package Fast;\n${IN_C}`,
      "shell.cgi": "#!/bin/sh\necho (",
      "t/a.t": "use POSIX 'setsid'; use warnings;\nsetsid();\nmy $x; my $x;\nsub f { /(/ }",
      "local/Unused.pm": "fork;",
    });
    context
      .expect(found)
      .toEqual([
        "a.pl:1 error missing-module",
        "a.pl:3 error missing-module",
        "a.pl:4 error fork",
        "a.pl:5 warning run-time-load",
        "app.psgi:1 error c-module",
        "app.psgi:2 error missing-module",
        "b.cgi:1 error unsupported-switch",
        "b.cgi:2 error syntax-error",
        "b.cgi:3 error unsupported-builtin",
        "lib/Fast.pm:2 error c-module",
        "t/a.t:2 error fork",
        "t/a.t:4 error compile-time-error",
      ]);
    context
      .expect(advice[0])
      .toBe("Install what is missing: pl2js install Later No::Such Nor::This");
  },
);

test.concurrent("calls are followed through libraries, and the way is shown", async (context) => {
  const { project } = await check(context, {
    "a.pl": "use Mailer;\nmy $mailer = Mailer->new;\n$mailer->deliver;\nMailer::maybe();\n",
    "local/Mailer.pm": `package Mailer; use parent 'Base';
      sub deliver { my $self = shift; $self->open_line }
      sub maybe { fork if $_[0]; require Rare if $_[1]; eval { require Optional } }
      sub unused { require Absent } 1;`,
    "local/Base.pm": "package Base; sub new { bless {}, shift }\nsub open_line { require Line } 1;",
    "local/Line.pm": "package Line; use Line::SSL; 1;",
    "local/Line/SSL.pm": `package Line::SSL; ${IN_C}`,
  });
  const { stdout } = await project.pl2js("check", "app");
  context.expect(stdout).toBe(`\
app/a.pl:3:1: error: Line::SSL is written in C (XS), which JavaScript cannot load [c-module]
 3 | $mailer->deliver;
   | ^^^^^^^^^^^^^^^^
   = use a pure-Perl module in its place (often named ::PP), or a JavaScript package through JS::import
   = app/a.pl:3 calls Mailer::deliver
     app/local/lib/perl5/Mailer.pm:2 calls Base::open_line
     app/local/lib/perl5/Base.pm:2 loads Line
     app/local/lib/perl5/Line.pm:1 loads Line::SSL
     app/local/lib/perl5/Line/SSL.pm:1 loads its C

app/a.pl:4:1: warning: fork is not supported by pl2js here (PL2JS_FORK is off), and dies when it is reached [fork]
 4 | Mailer::maybe();
   | ^^^^^^^^^^^^^^^
   = run the child's work with system, backticks or a piped open of a command
   = app/a.pl:4 calls Mailer::maybe
     app/local/lib/perl5/Mailer.pm:3 uses it

Checked 1 file: 1 error, 1 warning.

What to do:
  Replace what is written in C: Line::SSL
  If a finding does not apply, put \`# pl2js-ignore ID\` on its line, or pass --ignore ID
`);
});

test.concurrent("a cause is reported once, with no errors that follow from it", async (context) => {
  const { found, diagnostics } = await check(context, {
    "a.pl": "use strict; use Model;\nshow 'x';",
    "b.pl": "use Model;\nuse Shared;",
    "c.pl": "use Shared;",
    "d.pl": "use Syntax;\nmethod go ($x) { 1 } method stop { 2 }",
    "lib/Model.pm": `package Model; use strict; use Gone qw($log);
      has size => (isa => List[Int]); Frozen my $x => LIMIT;
      attempt { my $y = $log; $y++ } rescue { $Config{x} };
      $tpyo = fork; 1;`,
    "local/Shared.pm": "package Shared; use Gone; 1;",
  });
  context
    .expect(found)
    .toEqual([
      "d.pl:1 error missing-module",
      "d.pl:2 warning not-checked",
      "lib/Model.pm:1 error missing-module",
      "lib/Model.pm:4 error undeclared-variable",
      "lib/Model.pm:4 error fork",
    ]);
  context.expect(diagnostics[2].alsoAt).toEqual([
    { file: "app/b.pl", line: 2 },
    { file: "app/c.pl", line: 1 },
  ]);
});

test.concurrent("sockets block only in a browser", async (context) => {
  const files = { "a.pl": "socket my $s, 2, 1, 0;\nuse HTTP::Tiny; HTTP::Tiny->new->get(shift);" };
  context.expect((await check(context, files)).found).toEqual([]);
  context
    .expect((await check(context, files, "--platform", "browser")).found)
    .toEqual(["a.pl:1 error unsupported-socket", "a.pl:2 error unsupported-socket"]);
});

test.concurrent("a guarded use is not reported", async (context) => {
  const { found } = await check(context, {
    "a.pl": `use Config; use constant OLD => $] < 5.008; use Either;
      BEGIN { @ARGV or die "usage" }
      my $has = eval { require Fancy; 1 }; require Fancy::More if $has;
      if ($^O eq 'MSWin32') { require Registry } elsif (OLD) { require Compat }
      fork if $Config{d_fork}; my $port = eval { msgget 1, 0 };
      eval "use Colour"; require Colour::Names unless $@;
      eval { require Fast; 1 } or warn; eval { require Either::C };
      sub spawn { return unless $Config{d_fork}; fork }`,
    "lib/Fast.pm": `package Fast; use Missing; ${IN_C}`,
    "local/Either.pm": "package Either; eval { require Either::C } or require strict; 1;",
    "local/Either/C.pm": `package Either::C; ${IN_C}`,
    "t/skips.t": "BEGIN { eval { require Extra } or exit 0 } use Extra; fork;",
  });
  context.expect(found).toEqual([]);
});

test.concurrent("what only looks guarded is reported", async (context) => {
  const { found } = await check(context, {
    "a.pl": [
      "eval { require One; 1 } or die;",
      "eval 'use Two'; die $@ if $@;",
      "eval { require Absent; 1 } or require Three;",
      "if ($^O eq 'MSWin32') { 1 } else { fork }",
      "my $debug = 0; $debug = 1 if @ARGV; fork if $debug;",
      "eval { work(); work(); work(); fork };",
      "sub work { chroot '/' }",
    ].join("\n"),
  });
  context
    .expect(found)
    .toEqual([
      "a.pl:1 error missing-module",
      "a.pl:2 error missing-module",
      "a.pl:3 error missing-module",
      "a.pl:4 error fork",
      "a.pl:5 error fork",
      "a.pl:6 warning fork",
      "a.pl:7 warning unsupported-builtin",
    ]);
});

test.concurrent("findings can be silenced", async (context) => {
  const files = {
    "a.pl": "use Gone; # pl2js-ignore missing-module\r\nfork; # pl2js-ignore c-module, fork\r\n",
    "b.pl": "chroot '/'; # pl2js-ignore fork\nfork;",
  };
  const some = await check(context, files);
  context.expect(some.found).toEqual(["b.pl:1 error unsupported-builtin", "b.pl:2 error fork"]);
  const all = await check(context, files, "--ignore", "fork", "--ignore", "unsupported-builtin");
  context.expect([all.ok, all.found, all.ignored]).toEqual([true, [], 4]);
});

test.concurrent(
  "shared modules are compiled once, and scripts leave one another alone",
  async (context) => {
    const script = "use strict; use warnings; use Counted; sub helper { 1 }";
    const { found, project } = await check(context, {
      "a.pl": script,
      "b.pl": script,
      "c.pl": "use Once; sub declared { 1 }",
      "d.pl": "use Once;",
      "e.pl": "declared 1;",
      "f.pl": "use Once; BEGIN { die 'real' }",
      "lib/Once.pm": "package Once; my $uses; sub import { die 'twice' if $uses++ } 1;",
      "lib/Counted.pm": "package Counted; BEGIN { open my $log, '>>', 'log'; print $log 'x' } 1;",
    });
    context.expect(found).toEqual(["e.pl:1 error syntax-error", "f.pl:1 error compile-time-error"]);
    context.expect(readFileSync(project.path("log"), "latin1")).toBe("x");
  },
);
