// The build writes this module.
declare module "pl2js/runtime/all-modules" {
  export const natives: Record<string, () => void>;
}
