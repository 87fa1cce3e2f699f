// The recipes of examples/, held against the same tools under perl.
import { cpSync } from "node:fs";
import { join } from "node:path";
import { test, type TestContext } from "vitest";
import { ROOT, scratch } from "../support/run.ts";
import { installed, openPage, sh } from "./support.ts";

const NODE = process.execPath;

/** The headers of a JPEG one pixel in size, which is all that ExifTool reads. */
const BLANK_JPEG = Buffer.from("ffd8ffc0000b080001000101011100ffda0008010100003f0000ffd9", "hex");

/** A folder with two photos that the real ExifTool has tagged. */
async function photos(context: TestContext): Promise<string> {
  const cwd = scratch(context, { "blank.jpg": BLANK_JPEG });
  const tag = (...args: string[]) => sh(cwd, installed("exiftool"), ...args, "blank.jpg");
  await tag(
    "-Artist=Zoë",
    "-ISO=200",
    "-GPSLatitude=51.5",
    "-XMP:Title=Quay",
    "-IPTC:Keywords=sea",
    "-o",
    "a.jpg",
  );
  await tag("-Make=Pinhole", "-o", "b.jpg");
  return cwd;
}

test.concurrent("bundled ExifTool reads and writes as it does under perl", async (context) => {
  const cwd = await photos(context);
  await sh(cwd, join(ROOT, "examples/exiftool/build.sh"), "command", "dist");
  await sh(cwd, NODE, "dist/exiftool.cjs", "-Copyright=Nobody", "-o", "ours.jpg", "a.jpg");
  await sh(cwd, "exiftool", "-Copyright=Nobody", "-o", "perl.jpg", "a.jpg");
  await sh(cwd, "cmp", "ours.jpg", "perl.jpg");
  const args = ["-j", "-G", "--System:all", "ours.jpg", "b.jpg"];
  context
    .expect(await sh(cwd, NODE, "dist/exiftool.cjs", ...args))
    .toBe(await sh(cwd, "exiftool", ...args));
});

test.concurrent(
  "ExifTool as a function reads one photo after another, in Node and in Chromium",
  async (context) => {
    const cwd = await photos(context);
    for (const name of ["index.html", "read-photo.mjs"])
      cpSync(join(ROOT, "examples/exiftool", name), join(cwd, name));
    await sh(cwd, join(ROOT, "examples/exiftool/build.sh"), "function", "dist");
    const [first, second] = (await sh(cwd, NODE, "read-photo.mjs", "a.jpg", "b.jpg")).split(
      /^\}$/m,
    );
    context.expect(first).toContain("Artist: 'Zoë'");
    context.expect(second).toContain("Make: 'Pinhole'");
    context.expect(second).not.toContain("Artist");
    const page = await openPage(context, cwd, "index.html");
    for (const [name, tag] of [
      ["a.jpg", "Zoë"],
      ["b.jpg", "Pinhole"],
    ]) {
      await page.locator("input:enabled").setInputFiles(join(cwd, name));
      const shown = await page.locator("pre", { hasText: tag }).textContent();
      context.expect(shown).toBe(await sh(cwd, "exiftool", "--System:all", name));
    }
  },
);

test.concurrent("bundled cloc counts as it does under perl", async (context) => {
  const cwd = scratch(context);
  await sh(cwd, join(ROOT, "examples/cloc/build.sh"), "dist");
  const args = [
    "--quiet",
    "--hide-rate",
    ...["src/link", "test/toolchain/project", "examples/cloc/build.sh"].map((path) =>
      join(ROOT, path),
    ),
  ];
  context
    .expect(await sh(cwd, NODE, "dist/cloc.cjs", ...args))
    .toBe(await sh(cwd, installed("cloc"), ...args));
});
