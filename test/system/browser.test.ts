import { test } from "vitest";
import { Project } from "../toolchain/support.ts";
import { openPage } from "./support.ts";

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
