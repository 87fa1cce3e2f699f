export { tie, tied, untie } from "./tie.ts";
