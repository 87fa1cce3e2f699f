/** The JavaScript modules that a bundle carries for `JS::import`, by specifier. */
export const bundledImports = /* @__PURE__ */ new Map<string, () => unknown>();

export function registerJavaScript(specifier: string, load: () => unknown): void {
  bundledImports.set(specifier, load);
}
