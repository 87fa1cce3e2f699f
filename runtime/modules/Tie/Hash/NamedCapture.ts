import { installNamedCapture } from "../../../regex/named-capture-class.ts";

export function install(): void {
  installNamedCapture();
}
