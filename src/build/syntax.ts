// What the build needs to know of a chunk, read from its syntax tree.
import { type AnyNode, type Literal, parse, type Pattern, type Program } from "acorn";

export interface Syntax {
  statements: Program["body"];
  /** The names that are ever assigned to. esbuild lets no inner variable share a top-level one's. */
  assigned: Set<string>;
  /** Each `import.meta.url`. */
  ownUrls: AnyNode[];
  dynamicImports: Extract<AnyNode, { type: "ImportExpression" }>[];
  patterns: Literal[];
  /** The constant arguments of `requireModule`. */
  requiredModules: string[];
}

export function namesBoundBy(target: Pattern | null): string[] {
  switch (target?.type) {
    case "Identifier":
      return [target.name];
    case "ArrayPattern":
      return target.elements.flatMap(namesBoundBy);
    case "ObjectPattern":
      return target.properties.flatMap((each) =>
        namesBoundBy(each.type === "Property" ? each.value : each),
      );
    case "AssignmentPattern":
      return namesBoundBy(target.left);
    case "RestElement":
      return namesBoundBy(target.argument);
    default:
      return [];
  }
}

function note(node: AnyNode, syntax: Syntax): void {
  switch (node.type) {
    case "AssignmentExpression":
    case "ForInStatement":
    case "ForOfStatement":
      for (const name of namesBoundBy(node.left as Pattern)) syntax.assigned.add(name);
      break;
    case "UpdateExpression":
      if (node.argument.type === "Identifier") syntax.assigned.add(node.argument.name);
      break;
    case "MemberExpression":
      if (node.object.type === "MetaProperty" && node.object.meta.name === "import")
        syntax.ownUrls.push(node);
      break;
    case "ImportExpression":
      syntax.dynamicImports.push(node);
      break;
    case "Literal":
      if (node.regex !== undefined) syntax.patterns.push(node);
      break;
    case "CallExpression": {
      const [first] = node.arguments;
      const isRequire = node.callee.type === "Identifier" && node.callee.name === "requireModule";
      if (isRequire && first?.type === "Literal") syntax.requiredModules.push(String(first.value));
    }
  }
}

function visit(node: AnyNode, syntax: Syntax): void {
  note(node, syntax);
  for (const field in node) {
    const child = node[field as keyof AnyNode] as unknown as AnyNode | (AnyNode | null)[] | null;
    if (typeof child !== "object" || child === null) continue;
    if (!Array.isArray(child)) visit(child, syntax);
    else for (const each of child) if (each !== null) visit(each, syntax);
  }
}

export function readSyntax(code: string): Syntax {
  const program = parse(code, { ecmaVersion: "latest", sourceType: "module" });
  const syntax: Syntax = {
    statements: program.body,
    assigned: new Set(),
    ownUrls: [],
    dynamicImports: [],
    patterns: [],
    requiredModules: [],
  };
  visit(program, syntax);
  return syntax;
}
