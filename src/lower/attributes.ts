// The attributes that are handed to a package's MODIFY_*_ATTRIBUTES.
import type * as J from "estree";
import type * as P from "../parse/ast.ts";
import { attributeText } from "../parse/nodes.ts";
import * as b from "./builders.ts";

const BUILT_IN = new Set(["lvalue", "method", "const"]);

export function userAttributes(node: { attributes: P.Attribute[] }): P.Attribute[] {
  return node.attributes.filter(({ name }) => !BUILT_IN.has(name));
}

export function attributeList(attributes: readonly P.Attribute[]): J.Expression {
  return b.array(attributes.map(attributeText).map(b.literal));
}
