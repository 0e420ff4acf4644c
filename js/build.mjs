// Bundles the front end into the folder given, by default the Python package's.
import { readFileSync } from "node:fs";
import { build } from "esbuild";

const outdir = process.argv[2] ?? "../pprwidget/widget/static";
const options = { bundle: true, minify: true, target: "es2022" };

// A widget is a single module, so the worker travels inside it as text.
const worker = await build({ ...options, entryPoints: ["src/network/worker.ts"], write: false });
const licences = ["d3-force", "d3-quadtree", "d3-timer", "d3-dispatch"].map(
  (name) => `${name}: ${readFileSync(`node_modules/${name}/LICENSE`, "utf8")}`,
);

await build({
  ...options,
  entryPoints: { widget: "src/widget.ts", page: "src/page.ts" },
  outdir,
  format: "esm",
  define: { LAYOUT_WORKER: JSON.stringify(worker.outputFiles[0].text) },
  footer: { js: `/*\n${licences.join("\n")}*/` },
});
await build({ ...options, entryPoints: { widget: "src/styles/index.css" }, outdir });
