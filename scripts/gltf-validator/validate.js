// @ts-check
// Usage: node validate.js FILE...
// Prints each error that Khronos's validator finds, and exits with 1 if there is any.

import { readFile } from "node:fs/promises";
import process from "node:process";

import validator from "gltf-validator";

const ERROR = 0;
const UNLIMITED = 0;

/**
 * @param {string} path A self-contained glTF or GLB file.
 * @returns {Promise<string[]>}
 */
async function errorsIn(path) {
  try {
    const bytes = new Uint8Array(await readFile(path));
    const report = await validator.validateBytes(bytes, { maxIssues: UNLIMITED });
    return report.issues.messages
      .filter(({ severity }) => severity === ERROR)
      .map(({ code, pointer, message }) => `${code} at ${pointer ?? "/"}: ${message}`);
  } catch (cause) {
    return [String(cause)];
  }
}

const paths = process.argv.slice(2);
if (paths.length === 0) {
  process.stderr.write("usage: node validate.js FILE...\n");
  process.exitCode = 2;
}
for (const path of paths) {
  for (const error of await errorsIn(path)) {
    process.stdout.write(`${path}: ${error}\n`);
    process.exitCode = 1;
  }
}
