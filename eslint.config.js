import js from "@eslint/js";
import vue from "eslint-plugin-vue";
import typescript from "typescript-eslint";

/** Data flows one way. Each package may import only those listed for it. */
const mayImport = {
  core: [],
  admittance: ["core"],
  cpc: ["core"],
  recording: ["core"],
  site: ["core", "cpc"],
  compensator: ["core", "cpc", "site"],
  report: ["core", "cpc", "compensator"],
  cpckit: ["core", "admittance", "cpc", "recording", "site", "compensator", "report"],
};

const boundaries = Object.entries(mayImport).map(([name, allowed]) => ({
  files: [`packages/${name}/src/**`],
  ignores: ["packages/cpckit/src/command/**"],
  rules: {
    "no-restricted-globals": ["error", "process", "Buffer", "console", "fetch"],
    "no-restricted-imports": [
      "error",
      {
        paths: ["cpckit"],
        patterns: [
          { group: ["node:*"], message: "Only the command touches files, the terminal or the process." },
          {
            group: ["@cpckit/*", ...allowed.map((other) => `!@cpckit/${other}`)],
            message: "This import runs against the flow of data: see docs/architecture.md.",
          },
        ],
      },
    ],
  },
}));

export default typescript.config(
  { ignores: ["**/dist", "**/.turbo", "**/.vitepress/cache", "**/.stage", "**/.temp"] },
  js.configs.recommended,
  typescript.configs.strict,
  vue.configs["flat/essential"],
  {
    files: ["**/*.vue"],
    languageOptions: { parserOptions: { parser: typescript.parser } },
    // The type checker finds undefined names, and knows the browser's.
    rules: { "no-undef": "off" },
  },
  {
    rules: { eqeqeq: "error", "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }] },
  },
  {
    files: ["**/*.{ts,vue}"],
    ignores: ["**/test/**"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/consistent-type-imports": "error",
    },
  },
  {
    files: ["packages/cpckit/bin/*.js"],
    languageOptions: { sourceType: "commonjs" },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  boundaries,
);
