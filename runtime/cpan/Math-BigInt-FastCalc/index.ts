// The C part of Math::BigInt::FastCalc only overrides methods of Math::BigInt::Calc with faster ones,
// so the module is whole when it inherits them.
export { port } from "./port.ts";

export function boot(): void {}
