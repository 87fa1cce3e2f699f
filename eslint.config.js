import { dirname, relative, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import js from "@eslint/js";
import globals from "globals";
import tseslint from "typescript-eslint";

const ROOT = fileURLToPath(new URL(".", import.meta.url));

/** The folders of runtime/. Each imports only from those before it. */
const LAYERS = [
  "host",
  "core",
  "unicode",
  "ops",
  "regex",
  "os",
  "io",
  "tie",
  "language",
  "builtins",
  "program",
  "interop",
  "native",
  "modules",
  "cpan",
  "compat",
];

/** Finds the layer of a path by resolving it, since a folder's name may recur inside another. */
function layerOf(file) {
  const [top, folder, ...rest] = relative(ROOT, file).split(sep);
  return top === "runtime" && rest.length > 0 ? folder : undefined;
}

const layers = {
  create(context) {
    const own = layerOf(context.filename);
    const check = ({ source }) => {
      if (!source?.value?.startsWith(".")) return;
      const other = layerOf(resolve(dirname(context.filename), source.value));
      if (other === undefined || LAYERS.indexOf(other) > LAYERS.indexOf(own))
        context.report({
          node: source,
          message: `runtime/${own} may import only earlier layers. Move the code, or add a named hook.`,
        });
    };
    if (own === undefined) return {};
    return {
      Program(node) {
        if (!LAYERS.includes(own))
          context.report({ node, message: `Give runtime/${own} its place in LAYERS.` });
      },
      "ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration": check,
    };
  },
};

export default tseslint.config(
  { ignores: ["**/dist", "node_modules"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      // Perl strings are bytes, so patterns over control characters are everyday here.
      "no-control-regex": "off",
      "no-nested-ternary": "error",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  { files: ["bin/*.js", "**/*.cjs"], rules: { "@typescript-eslint/no-require-imports": "off" } },
  {
    files: ["src/**/*.ts", "runtime/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
    },
  },
  {
    files: ["runtime/**/*.ts"],
    plugins: { local: { rules: { layers } } },
    rules: { "local/layers": "error" },
  },
  {
    files: ["runtime/**/*.ts"],
    ignores: ["runtime/host/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            { group: ["node:*"], message: "Only runtime/host/ touches Node." },
            { group: ["**/src/**"], message: "The runtime never imports the compiler." },
          ],
        },
      ],
      "no-restricted-globals": ["error", "process", "Buffer"],
    },
  },
);
