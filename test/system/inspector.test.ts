import { test } from "vitest";
import { Project } from "../toolchain/support.ts";
import { faultsOfLook, tabStops, textOf } from "./pages.ts";
import { openPage } from "./support.ts";

const MARKUP = `# </script><script>throw 1</script> <!-- " ' &amp; é`;
const SCRIPT = `${MARKUP}
my @a = ("</script>", 2);
print @a . "\\n";
sub bump { $_[0]++ }
my $count = 1;
bump($count);
\tprint <<END if $count =~ m#\\d#;
# no comment: $count
END

1;
`.replaceAll("\n", "\r\n");

const SUBS = Array.from(
  { length: 2000 },
  (_, n) => `sub step${n} {\n  my ($self, @rest) = @_;\n  return $self->{n} + @rest * ${n};\n}\n\n`,
);

test("the inspector's page explains each file, by mouse and by keyboard", async (context) => {
  const { expect } = context;
  const project = new Project(context, {
    "code/a<b>.pl": SCRIPT,
    "code/lib/Long.pm": `package Long;\n${SUBS.join("")}1;\n`,
  });
  await project.build("inspect", "code", "--html", "-o", "view.html");
  const page = await openPage(context, project.directory, "view.html");
  const shows = (selector: string, pattern: RegExp | string) =>
    expect.poll(() => textOf(page, selector), { timeout: 60_000 }).toMatch(pattern);

  await shows("#perl .cm-line:first-child", MARKUP);
  expect(await textOf(page, "#perl .regex")).toBe("m#\\d#");
  expect(await textOf(page, "#perl .comment")).not.toContain("no comment");
  expect(await page.$eval("#perl .cm-content", (pane) => getComputedStyle(pane).tabSize)).toBe("8");

  expect((await page.locator("#perl .cm-line").nth(9).boundingBox())!.height).toBeGreaterThan(10);

  await page.locator("#perl .variable", { hasText: "@a" }).last().click();
  await shows("#details li:first-child", /scalar context.*number of its elements/);
  await shows("#javascript .selected", "length");
  await page.keyboard.press("Alt+ArrowUp");
  await shows("#details li:first-child", /list context.*print takes a list/);
  await page.keyboard.press("ArrowDown");
  await shows("#details", /bump can change its caller's variables.*\$_\[0\]\+\+ on line 4/);
  await page.keyboard.press("Alt+Enter");
  expect(await page.evaluate(() => document.activeElement!.ariaLabel)).toBe("JavaScript");

  // A match leads to where it runs, and not to the constant with its pattern.
  await page.locator("#perl .regex").click();
  await page.keyboard.press("Alt+Enter");
  expect(
    await page.evaluate(
      () => getSelection()!.anchorNode!.parentElement!.closest(".cm-line")!.textContent,
    ),
  ).toContain("$count");

  await page.locator("#perl .cell").nth(1).click();
  await shows("#details", /\$count is an alias cell/);
  expect((await tabStops(page, "#files")).join(" ")).toBe(
    "files search labels outline Perl details JavaScript",
  );
  await page.click("#search");
  expect(await faultsOfLook(page, "inspector")).toEqual([]);

  await page.evaluate(() => (location.hash = "#code/lib/Long.pm:L9004"));
  await shows("#perl .selected", "* 1800");
  await shows("#javascript .selected", "1800");
  expect(await page.locator(".cm-line").count()).toBeLessThan(500);
  await page.selectOption("#outline", { label: "step1234" });
  await shows("#details", /step1234 cannot change/);
  expect(page.url()).toMatch(/#code\/lib\/Long.pm:L6172$/);
  await page.keyboard.press("Control+f");
  await page.keyboard.type("step777");
  await page.keyboard.press("Enter");
  await shows("#details", /step777 cannot change/);
});
