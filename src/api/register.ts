// `node --import pl2js/register app.mjs`: imports `.pl` and `.pm` files with no build step.
import * as module from "node:module";
import { load, resolve } from "./loader-hooks.ts";

/** Hooks on the application's own thread, which have replaced `register`. */
const { registerHooks } = module as { registerHooks?: (hooks: object) => void };

// Before Node 24 they could not yet be mixed with other tools' hooks.
if (registerHooks !== undefined && parseInt(process.versions.node) >= 24) {
  registerHooks({ resolve, load });
} else {
  module.register("./loader-hooks.js", import.meta.url);
}
