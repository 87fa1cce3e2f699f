// The C part of Template Toolkit only overrides methods of Template::Stash with faster ones, so
// Template::Stash::XS is whole when it inherits them.
export { port } from "./port.ts";

export function boot(): void {}
