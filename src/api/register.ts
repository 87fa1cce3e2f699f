// `node --import pl2js/register app.mjs`: imports `.pl` and `.pm` files with no build step.
import { register } from "node:module";

register("./loader-hooks.js", import.meta.url);
