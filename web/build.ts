// Joins the page, its worker, the WebAssembly module and the example into the one file named.

import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

import { buildSync } from "esbuild";

const MOST_BYTES = 8_000_000;

function bundle(entry: string, constants: Record<string, unknown> = {}): string {
  const define: Record<string, string> = {};
  for (const [name, value] of Object.entries(constants)) define[name] = JSON.stringify(value);
  const { outputFiles } = buildSync({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    target: "es2022",
    write: false,
    define,
  });
  return outputFiles.map((file) => file.text).join("");
}

function digest(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

const destination = process.argv[2];
if (destination === undefined) throw new Error("name the file to write");

const example = ["ferry.obj", "ferry.mtl"].map((name) => ({
  name,
  text: readFileSync(`../examples/${name}`, "utf8"),
}));
const script = bundle("page/main.ts", { WORKER: bundle("page/worker.ts"), EXAMPLE: example });
const style = bundle("page/style.css");
const module = gzipSync(readFileSync("generated/sceneferry_web_bg.wasm")).toString("base64");
// The browser itself then keeps the page off the network.
const policy =
  `default-src 'none'; script-src ${digest(script)} 'wasm-unsafe-eval'; ` +
  `style-src ${digest(style)}; worker-src blob:; img-src data:; base-uri 'none'; form-action 'none'`;

const parts: Record<string, string> = {
  head: `<meta http-equiv="Content-Security-Policy" content="${policy}"><style>${style}</style>`,
  scripts: `<script id="module" type="text/plain">${module}</script><script>${script}</script>`,
};
const template = readFileSync("page/index.html", "utf8");
const page = Buffer.from(
  template.replace(/<!-- build: (\w+) -->/g, (_, name: string) => parts[name] ?? ""),
);
if (page.length > MOST_BYTES) throw new Error(`the page has grown to ${page.length} bytes`);
writeFileSync(destination, page);
console.log(`${destination}: ${page.length} bytes`);
