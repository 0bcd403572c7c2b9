// The built page in Chromium, and the command to compare it with.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";

import { type Browser, type BrowserContextOptions, chromium, type Page } from "playwright-core";

const ROOT = resolve(import.meta.dirname, "../..");
export const TARGET = resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target");
const COMMAND = join(TARGET, "debug/sceneferry");
export const PAGE = join(TARGET, "dist/sceneferry.html");
export const FERRY = join(ROOT, "examples/ferry.obj");
export const ARCHIVES = join(ROOT, "hostfs/tests/archives");
/** Debian's assimp-testmodels. */
export const MODELS = "/usr/share/assimp/models";

/** In milliseconds. Every wait is for an event, so only a failure takes this long. */
export const PATIENCE = 180_000;

/** A wavy sheet with UVs, of twice `side` squared triangles. */
export function sheet(side: number): string {
  const lines = [];
  for (let y = 0; y <= side; y++) {
    for (let x = 0; x <= side; x++) {
      const [u, v] = [x / side, y / side];
      lines.push(`v ${u} ${v} ${(Math.sin(9 * u) * Math.cos(7 * v)) / 9}`, `vt ${u} ${v}`);
      const at = y * (side + 1) + x + 1;
      const corners = [at - side - 2, at - side - 1, at, at - 1];
      if (x > 0 && y > 0) lines.push(`f ${corners.map((n) => `${n}/${n}`).join(" ")}`);
    }
  }
  return lines.join("\n");
}

export function launch(...flags: string[]): Promise<Browser> {
  const executablePath =
    process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  const args = ["--disable-gpu", "--disable-quic", ...flags];
  return chromium.launch({ executablePath, args, timeout: PATIENCE });
}

/** A page that was opened by a double-click, and a scratch folder. Relative paths start there. */
export class Visit {
  readonly folder = mkdtempSync(join(tmpdir(), "sceneferry-"));
  /** Uncaught errors, breaches of the page's policy, and calls on the network. */
  readonly mishaps: string[] = [];

  private constructor(readonly page: Page) {}

  static async start(browser: Browser, options?: BrowserContextOptions): Promise<Visit> {
    const visit = new Visit(await browser.newPage(options));
    const { page, mishaps } = visit;
    page.setDefaultTimeout(PATIENCE);
    page.on("pageerror", (error) => mishaps.push(error.message));
    page.on("console", (message) => {
      if (message.type() === "error") mishaps.push(message.text());
    });
    page.on("request", (request) => {
      const isLocal = request.isNavigationRequest() || /^(blob|data):/.test(request.url());
      if (!isLocal) mishaps.push(request.url());
    });
    await visit.open(pathToFileURL(PAGE).href);
    return visit;
  }

  async open(address: string): Promise<void> {
    await this.page.goto(address);
    await this.page.locator("#version:not(:empty)").waitFor();
  }

  async end(): Promise<void> {
    await this.page.close();
    rmSync(this.folder, { recursive: true });
    assert.deepEqual(this.mishaps, []);
  }

  path(name: string): string {
    return resolve(this.folder, name);
  }

  write(name: string, content: string | Uint8Array): void {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
  }

  read(name: string): Buffer {
    return readFileSync(this.path(name));
  }

  run(program: string, ...words: string[]): string {
    return execFileSync(program, words, {
      cwd: this.folder,
      encoding: "utf8",
      stdio: "pipe",
      maxBuffer: 1 << 28,
    });
  }

  command(...words: string[]): string {
    return this.run(COMMAND, ...words);
  }

  /** Waits until the page has nothing left to do. */
  async settle(): Promise<void> {
    await this.page.locator("#status").waitFor({ state: "hidden" });
  }

  async pick(...names: string[]): Promise<void> {
    await this.page.setInputFiles(
      "#files",
      names.map((name) => this.path(name)),
    );
    await this.settle();
  }

  /** Drops files or folders as the desktop does, which a script in the page cannot. */
  async drop(...names: string[]): Promise<void> {
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files: names.map((name) => this.path(name)), dragOperationsMask: 1 };
    const send = (type: "dragEnter" | "dragOver" | "drop") =>
      session.send("Input.dispatchDragEvent", { type, x: 100, y: 100, data });
    await send("dragEnter");
    await send("dragOver");
    await this.page.locator("body.is-dragged-over").waitFor();
    await send("drop");
    await this.page.locator("body:not(.is-dragged-over)").waitFor();
    await this.settle();
  }

  async choose(choices: Record<string, string>): Promise<void> {
    for (const [id, value] of Object.entries(choices))
      await this.page.selectOption(`#${id}`, value);
    await this.settle();
  }

  async text(id: string): Promise<string> {
    return (await this.page.innerText(`#${id}`)).replaceAll("\u00a0", " ");
  }

  /** Presses a button, saves what it gives in the folder `page`, and returns that path. */
  async download(id: string): Promise<string> {
    const [download] = await Promise.all([
      this.page.waitForEvent("download"),
      this.page.click(`#${id}`),
    ]);
    const path = join("page", download.suggestedFilename());
    await download.saveAs(this.path(path));
    return path;
  }

  /** The files in a folder, a ZIP or an Atari's floppy, by path. Outside programs unpack those. */
  filesIn(name: string): Map<string, Buffer> {
    let folder = this.path(name);
    if (/\.(zip|st)$/.test(name)) {
      folder = mkdtempSync(this.path("unpacked-"));
      if (name.endsWith(".zip")) this.run("unzip", "-qd", folder, name);
      else this.run("mcopy", "-si", name, "::*", folder);
    }
    const files = new Map<string, Buffer>();
    for (const entry of readdirSync(folder, { recursive: true, withFileTypes: true })) {
      const path = join(entry.parentPath, entry.name);
      if (entry.isFile()) files.set(path.slice(folder.length + 1), readFileSync(path));
    }
    return files;
  }

  assertSameFiles(ours: string, theirs: string): void {
    const [got, wanted] = [this.filesIn(ours), this.filesIn(theirs)];
    assert.notEqual(wanted.size, 0);
    assert.deepEqual([...got.keys()].sort(), [...wanted.keys()].sort());
    for (const [path, bytes] of wanted) assert.ok(got.get(path)?.equals(bytes), `${path} differs`);
  }
}
