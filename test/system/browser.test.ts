import { test } from "vitest";
import { Project } from "../toolchain/support.ts";
import { openPage } from "./support.ts";

const HOSTILE = `# </script><script>throw 1</script> <!-- " ' \u2028 &amp; é`;
const SCRIPT = `${HOSTILE}
my @a = ("</script>", 2);
print @a . "\\n";
sub bump { $_[0]++ }
my $count = 1;
bump($count);
`;

test("the inspector's page links both sides, and explains them", async (context) => {
  const project = new Project(context, { "a.pl": SCRIPT });
  await project.build("inspect", "a.pl", "--html", "-o", "view.html");
  const page = await openPage(context, project.directory, "view.html");
  const marked = async (selector: string) =>
    (await page.locator(selector).allTextContents()).join("");
  context.expect(await marked("#perl .line:first-child")).toBe(HOSTILE);

  await page.locator('#perl [data-line="3"] span', { hasText: "@a" }).hover();
  context.expect(await marked("#javascript .hovered")).toBe("a.length");
  context
    .expect(await marked("#details p:first-child"))
    .toMatch(/scalar context.*number of its elements/);

  await page.locator("#javascript .cell").last().click();
  await page.mouse.move(0, 0);
  context.expect(await marked('#perl [data-line="6"] .selected')).toBe("$count");
  context
    .expect(await marked("#details"))
    .toMatch(/\$count is an alias cell, because it is passed to a sub/);
});

test("an application that imports Perl runs in a page", async (context) => {
  const project = new Project(context, {
    "page.js": `import Stats from "./lib/Stats.pm"; import { origin } from "./Page.pm";
      document.body.textContent = Stats.new({ unit: origin() }).add(4).summary();`,
    "Page.pm": `package Page; use JS; sub origin { eval "JS::global('location')->protocol" } 1;`,
    "index.html":
      '<link rel="icon" href="data:,"><body><script type="module" src="out.js"></script>',
  });
  await project.build("bundle", "page.js", "--platform", "browser", "-o", "out.js");
  const page = await openPage(context, project.directory, "index.html");
  context.expect((await page.textContent("body"))?.trim()).toBe("mean 4.0 http:");
});
