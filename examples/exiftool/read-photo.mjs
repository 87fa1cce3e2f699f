// node read-photo.mjs PHOTO...: ExifTool as a function, reading each photo from its bytes.
import { readFile } from "node:fs/promises";
import exiftool from "./dist/exiftool.mjs";

for (const path of process.argv.slice(2)) {
  const files = { photo: await readFile(path) };
  const { stdout } = await exiftool({ args: ["-j", "--System:all", "photo"], files });
  console.log(JSON.parse(new TextDecoder().decode(stdout))[0]);
}
