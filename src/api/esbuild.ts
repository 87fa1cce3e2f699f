// `pl2js/esbuild`
import type { Plugin } from "esbuild";
import { perlPlugin } from "../bundle/esbuild-plugin.ts";
import { ownLoader } from "../bundle/installation.ts";
import type { PluginOptions } from "../bundle/plugin-options.ts";

export type { PluginOptions };

/** Lets esbuild bundle `.pl` and `.pm` files. */
export default function perl(options: PluginOptions = {}): Plugin {
  return perlPlugin(ownLoader(), options);
}
