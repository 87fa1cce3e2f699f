// V8 would abort at the limit of its heap. `--max-heap-size` lowers the one that it has by default.
import { test } from "vitest";
import { CLI, execute } from "../support/run.ts";

test.concurrent.for([
  "$x = [$x] while 1",
  "$x = { next => $x } while 1",
  'my $i; $x->{ $i++ } = "k$i" while 1',
  "while (1) { my $before = $x; $x = sub { $before } }",
  'my $text = "x" x 5e6; push @$x, uc $text while 1',
  "$x = [1]; @$x = (@$x, @$x) while 1",
  '$x = [map { join "", 1 .. 100 } 1 .. 2e6]',
])("a full heap is an error that eval catches: %s", async (code, { expect }) => {
  const program = `my $x; eval { ${code} }; undef $x; print $@`;
  const command = [process.execPath, "--max-heap-size=250", CLI, "run", "-e", program];
  expect(await execute(command)).toEqual({
    status: 0,
    stdout: "Out of memory at -e line 1.\n",
    stderr: "",
  });
});
