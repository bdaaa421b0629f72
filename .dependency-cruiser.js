/** In these packages each folder imports only those before it. */
const LAYERS = {
  site: ["plant", "model", "cases", "equipment", "envelope", "rules"],
  compensator: ["job", "parts", "search", "synthesis", "sizing", "money", "explain"],
};
const COMPENSATOR = "^packages/compensator/src";

const layered = Object.entries(LAYERS).flatMap(([name, layers]) =>
  layers.map((layer, at) => ({
    name: `layer-${name}-${layer}`,
    severity: "error",
    from: { path: `^packages/${name}/src/${layer}/` },
    to: {
      path: `^packages/${name}/src`,
      pathNot: `^packages/${name}/src/(${layers.slice(0, at + 1).join("|")})/`,
    },
  })),
);

export default {
  forbidden: [
    { name: "file-cycle", severity: "error", from: {}, to: { circular: true } },
    {
      name: "folder-cycle",
      severity: "error",
      scope: "folder",
      from: { path: "^packages/[^/]+/src/" },
      to: { circular: true },
    },
    ...layered,
    {
      name: "search-knows-no-circuits",
      severity: "error",
      from: { path: `${COMPENSATOR}/search/` },
      to: { pathNot: `${COMPENSATOR}/search/` },
    },
  ],
  options: {
    // Imports of types count too.
    tsPreCompilationDeps: true,
    exclude: "node_modules|/dist/|\\.vitepress/cache|\\.stage|\\.temp",
  },
};
