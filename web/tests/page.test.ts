// The page as a user works it. `scripts/page` and `cargo build` must have run.

import assert from "node:assert/strict";
import { once } from "node:events";
import { cpSync, readFileSync, truncateSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { after, afterEach, before, beforeEach, test } from "node:test";

import type { Browser } from "playwright-core";

import { ARCHIVES, FERRY, launch, MODELS, PAGE, PATIENCE, sheet, Visit } from "./support.ts";

let browser: Browser;
let visit: Visit;
before(async () => (browser = await launch()));
after(() => browser.close());
beforeEach(async () => (visit = await Visit.start(browser)));
afterEach(() => visit.end());

async function tryExample(): Promise<void> {
  await visit.page.click("#example");
  await visit.settle();
  assert.equal(await visit.text("original-name"), "ferry");
  assert.equal(await visit.text("error"), "");
}

function pictureIn(id: string): Promise<string> {
  return visit.page.$eval(`#${id}`, (canvas) => (canvas as HTMLCanvasElement).toDataURL());
}

test("the example's floppy is the command's, and mtools agrees on the room left", async () => {
  await tryExample();
  const floppy = await visit.download("save-floppy");
  assert.equal(floppy, "page/ferry.st");
  visit.command("inject", FERRY, "--disk", "own.st", "--boot");
  visit.assertSameFiles(floppy, "own.st");
  const free = /([\d ]+) bytes free/
    .exec(visit.run("mdir", "-i", floppy))?.[1]
    ?.replaceAll(" ", "");
  assert.equal(await visit.text("room-text"), `${Number(free) / 1024}K of 720K left`);
});

test("for RISC OS, the disc and the ZIP have the command's files", async () => {
  await tryExample();
  await visit.choose({ machine: "riscOs" });
  assert.equal(await visit.text("save-floppy"), "Download .adf");
  const disc = await visit.download("save-floppy");
  visit.command("inject", FERRY, "--disk", "own.adf", "--boot");
  visit.command("convert", `${disc}/ferry`, "got/ferry", "--to", "topmodel");
  visit.command("convert", "own.adf/ferry", "wanted/ferry", "--to", "topmodel");
  visit.assertSameFiles("got", "wanted");
  assert.match(visit.command("ls", "--disk", disc), /!Boot/);

  visit.command("inject", FERRY, "--rpcemu", "hostfs", "--faces", "300");
  visit.assertSameFiles(await visit.download("save-folder"), "hostfs");
});

test("a dropped folder's model is simplified and baked from JPEGs as the command does it", async () => {
  const isSpiders = (path: string) => /(OBJ|spider\.(obj|mtl)|\.jpg)$/.test(path);
  cpSync(`${MODELS}/OBJ`, visit.path("download"), { recursive: true, filter: isSpiders });
  await visit.drop("download");
  visit.command("inject", "download/spider.obj", "--disk", "own.st", "--boot");
  visit.assertSameFiles(await visit.download("save-floppy"), "own.st");

  await visit.choose({ faces: "200", colours: "4", up: "z" });
  assert.match(await visit.text("fitted-counts"), /^(1\d\d|200) triangles, [234] colours$/);
  const options = ["--faces", "200", "--colours", "4", "--up", "z"];
  visit.command("inject", "download/spider.obj", "--hatari", "drive", ...options);
  visit.assertSameFiles(await visit.download("save-folder"), "drive");
});

test("every format that is offered is written as the command writes it", async () => {
  visit.command("inject", FERRY, "--hatari", ".", "--fit", "40");
  await visit.pick("FERRY.EBS", "FERRY.EBO");
  const formats = await visit.page.$$eval("#format option", (all) =>
    all.map((one) => (one as HTMLOptionElement).value),
  );
  assert.ok(formats.length >= 15);
  for (const format of formats) {
    await visit.choose({ format });
    const extension = (await visit.text("save-format")).replace(/^Download |\.zip$/g, "");
    const file = await visit.download("save-format");
    visit.command("convert", "FERRY.EBS", `${format}/FERRY${extension}`, "--to", format);
    if (file.endsWith(".zip")) visit.assertSameFiles(file, format);
    else assert.ok(visit.read(file).equals(visit.read(`${format}/FERRY${extension}`)), format);
  }
});

test("a pose is the command's", async () => {
  const model = `${MODELS}/glTF2/simple_skin/simple_skin.gltf`;
  await visit.pick(model);
  await visit.choose({ clip: "0" });
  await visit.page.fill("#seconds", "1.3");
  await visit.settle();
  visit.command("inject", model, "--disk", "own.st", "--boot", "--pose", "0@1.3");
  visit.assertSameFiles(await visit.download("save-floppy"), "own.st");
});

test("a model in a ZIP has the ZIP's name, and takes a picture from beside it", async () => {
  visit.write("model.obj", sheet(24));
  visit.run("zip", "-m", "flag.zip", "model.obj");
  visit.command("render", FERRY, "paint.png");
  await visit.pick("flag.zip", "paint.png");
  await visit.choose({ picture: "paint.png" });
  visit.command("inject", "flag.zip", "--disk", "own.st", "--boot", "--texture", "paint.png");
  const floppy = await visit.download("save-floppy");
  assert.equal(floppy, "page/flag.st");
  visit.assertSameFiles(floppy, "own.st");
});

test("every kind of archive gives its model, with its companion", async () => {
  for (const kind of ["lzh", "arc", "spk", "arcfs", "7z", "rar", "tar.gz", "tar.bz2", "tar.xz"]) {
    await visit.pick(`${ARCHIVES}/box.${kind}`);
    visit.command("convert", `${ARCHIVES}/box.${kind}`, `${kind}/box.glb`);
    const file = await visit.download("save-format");
    assert.ok(visit.read(file).equals(visit.read(`${kind}/box.glb`)), kind);
  }
});

test("on a host it asks for nothing more, and lists a folder as other browsers do", async (t) => {
  const requests: unknown[] = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    response.setHeader("Content-Type", "text/html").end(readFileSync(PAGE));
  });
  t.after(() => server.close());
  await once(server.listen(0, "127.0.0.1"), "listening");
  const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  await visit.page.addInitScript("delete DataTransferItem.prototype.getAsFileSystemHandle");
  await visit.open(address);

  visit.write("download/inner/flag.obj", `mtllib flag.mtl\nusemtl cloth\n${sheet(2)}`);
  visit.write("download/inner/flag.mtl", `newmtl cloth\nmap_Kd ${address}cloth.png\n`);
  await visit.drop("download");
  assert.match(await visit.text("warnings"), /cloth\.png/);
  assert.equal(await visit.download("save-floppy"), "page/flag.st");
  assert.deepEqual(requests, ["/"]);
});

test("a model too large for a format's numbers is made smaller, and the page says so", async () => {
  visit.write("vast.obj", "v 0 0 0\nv 9000 0 0\nv 0 9000 0\nf 1 2 3\n");
  await visit.pick("vast.obj");
  await visit.choose({ format: "3d2" });
  const file = await visit.download("save-format");
  const size = /now (\d+) units long/.exec(await visit.text("saved-warnings"))?.[1] ?? "";
  visit.command("convert", "vast.obj", "own.3d2", "--fit", size);
  assert.ok(visit.read(file).equals(visit.read("own.3d2")));
});

test("what no floppy holds is still shown, and goes in a ZIP", async () => {
  visit.write("sheet.obj", sheet(200));
  await visit.pick("sheet.obj");
  await visit.choose({ faces: "" });
  assert.match(await visit.text("floppy-note"), /Choose \d+ faces or fewer/);
  assert.ok(await visit.page.isDisabled("#save-floppy"));
  assert.match(await visit.text("fitted-counts"), /^80,000 triangles/);
  visit.command("inject", "sheet.obj", "--hatari", "drive");
  visit.assertSameFiles(await visit.download("save-folder"), "drive");
});

test("a drag or an arrow key turns both pictures", async () => {
  await tryExample();
  const { page } = visit;
  const drag = () => page.dragAndDrop("#original", "#fitted");
  for (const turn of [drag, () => page.press("#fitted", "ArrowUp")]) {
    const before = { original: await pictureIn("original"), fitted: await pictureIn("fitted") };
    await turn();
    for (const side of ["original", "fitted"] as const) {
      const deadline = Date.now() + PATIENCE;
      while ((await pictureIn(side)) === before[side]) {
        assert.ok(Date.now() < deadline, `the ${side} picture has not turned`);
        await page.waitForTimeout(20);
      }
    }
  }
});

test("the keyboard alone gets a floppy, and nothing is wider than a phone", async () => {
  const { page } = visit;
  await page.setViewportSize({ width: 340, height: 700 });
  const tabTo = async (id: string) => {
    for (let presses = 0; (await page.locator(`#${id}:focus`).count()) === 0; presses++) {
      assert.ok(presses < 20, `${id} is not reached`);
      await page.keyboard.press("Tab");
    }
  };
  await tabTo("example");
  await page.keyboard.press("Enter");
  await visit.settle();
  await tabTo("machine");
  await page.keyboard.press("ArrowDown");
  await visit.settle();
  await tabTo("save-floppy");
  const [download] = await Promise.all([
    page.waitForEvent("download"),
    page.keyboard.press("Enter"),
  ]);
  assert.equal(download.suggestedFilename(), "ferry.adf");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340);
});

test("a floppy's scenes are offered, checked and explained", async () => {
  visit.command("inject", FERRY, "--disk", "old.st", "--name", "A");
  visit.command("inject", FERRY, "--disk", "old.st", "--name", "B", "--to", "3d2", "--fit", "40");
  await visit.pick("old.st");
  await visit.choose({ scene: "old.st/B.3D2" });
  assert.equal(await visit.text("verdict"), "It rebuilds byte for byte");

  const lines = JSON.parse(visit.command("explain", "old.st/B.3D2", "--json")) as {
    offset: number;
    length: number;
    record: string;
    field: string;
    meaning: string;
  }[];
  const assertNames = async (at: number) => {
    const line = lines.find(({ offset, length }) => offset <= at && at < offset + length);
    assert.ok(line);
    await visit.page
      .locator("#field", { hasText: `At ${at.toString(16).padStart(6, "0")}` })
      .waitFor();
    const shown = await visit.text("field");
    for (const words of [line.record, line.field, line.meaning])
      assert.ok(shown.includes(words), shown);
  };
  await visit.page.locator("#hex span").nth(37).hover();
  await assertNames(37);
  await visit.page.mouse.move(0, 0);
  await visit.page.press("#hex", "PageDown");
  await assertNames(256 + 37);

  const report = visit.read(await visit.download("save-report")).toString();
  assert.match(report, /rebuilt byte for byte/);
  assert.ok(report.endsWith(visit.command("explain", "old.st/B.3D2")));
});

test("a damaged scene is explained up to its fault", async () => {
  visit.command("convert", FERRY, "cut.3d2", "--fit", "40");
  truncateSync(visit.path("cut.3d2"), 700);
  await visit.pick("cut.3d2");
  assert.equal(await visit.text("verdict"), "It does not rebuild");
  assert.match(await visit.text("fault"), /^cut\.3d2: offset/);
  assert.equal(await visit.text("error"), "");
  assert.match(await visit.text("hex"), /^000000\s+3d\s*02/);
});

test("a dump, or a folder of them, gives its TopModel scene", async () => {
  visit.command("convert", FERRY, "image", "--to", "topmodel");
  const areas = [...visit.filesIn("image")].filter(([name]) => /^(points|primi)/.test(name)).sort();
  const gap = Buffer.alloc(4096, 0xff);
  const dump = Buffer.concat([gap, ...areas.flatMap(([, bytes]) => [bytes, gap])]);
  visit.write("slot", dump);
  visit.write("dumps/slot,00007000-00007000", dump);
  for (const source of ["slot", "dumps"]) {
    await visit.drop(source);
    visit.command("dump", source, `from-${source}/memory.glb`);
    const file = await visit.download("save-format");
    assert.ok(visit.read(file).equals(visit.read(`from-${source}/memory.glb`)));
  }
});

test("an Atari's dump gives its cookie jar", async () => {
  const ram = Buffer.alloc(1 << 19);
  ram.writeUInt32BE(0x1000, 0x5a0);
  ram.write("_CPU\0\0\0\x1e\0\0\0\0\0\0\0\x08", 0x1000, "latin1");
  visit.write("plain.ram", ram);
  visit.command("cookies", "plain.ram", "--install", "--out", "st.ram");
  await visit.pick("st.ram");
  assert.match(await visit.text("cookies"), /_CPU\s+\$0000001E\s+processor: 68030/);
  assert.match(await visit.text("ebpo"), /version 2\.01, date 1995-03-21/);
});

test("a bad file gives a message, and the next one works", async () => {
  visit.write("huge.obj", "");
  truncateSync(visit.path("huge.obj"), 2e9);
  visit.write("empty.obj", "");
  visit.write("car.fbx", "Kaydara FBX Binary  \0");
  visit.write("wrong.obj", "v 0 0 0\nf 1 2 3\n");
  cpSync(`${MODELS}/glTF2/BoxTextured-glTF/BoxTextured.gltf`, visit.path("alone.gltf"));
  visit.write("zeros", Buffer.alloc(1 << 16));
  visit.run("zip", "car.zip", "car.fbx");
  const messages = {
    "huge.obj": /2\.0 GB/,
    "empty.obj": /empty/,
    "car.zip": /FBX[^]*Convert it to glTF/,
    "wrong.obj": /line 2/,
    "alone.gltf": /\.bin" is missing\s+Open the model together with its other files/,
    zeros: /neither its content nor its name/,
  };
  for (const [name, message] of Object.entries(messages)) {
    await visit.pick(name);
    assert.match(await visit.text("error"), message);
    assert.ok(await visit.page.isHidden("#downloads"));
  }
  await tryExample();
});

test("when memory runs out it says so, and the next file works", async (t) => {
  // A page of WebAssembly's is 64 KiB.
  const small = await launch("--js-flags=--wasm-max-mem-pages=640");
  t.after(() => small.close());
  const cramped = await Visit.start(small);
  cramped.write("sheet.obj", sheet(400));
  await cramped.pick("sheet.obj");
  assert.match(await cramped.text("error"), /memory/);
  await cramped.pick(`${ARCHIVES}/box.lzh`);
  assert.equal(await cramped.download("save-floppy"), "page/BOX.st");
  await cramped.end();
});

test("names stay text", async () => {
  const markup = "<img src=x onerror=alert(1)>";
  const faces = "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n";
  visit.write(`${markup}.obj`, `mtllib ${markup}.mtl\no ${markup}\n${faces}o other\n${faces}`);
  await visit.pick(`${markup}.obj`);
  assert.equal(await visit.text("original-name"), markup);
  for (const id of ["warnings", "part"]) assert.ok((await visit.text(id)).includes(markup), id);
  assert.equal(await visit.page.locator("img").count(), 0);
});

test("work can be cancelled, and started again with the same choices", async () => {
  await tryExample();
  await visit.choose({ faces: "100" });
  visit.write("sheet.obj", sheet(150));
  // The button is pressed as soon as the step is named, however quick the computer is.
  await visit.page.$eval("#doing", (doing) => {
    new MutationObserver((_, observer) => {
      if (!doing.textContent.startsWith("Fitting")) return;
      observer.disconnect();
      document.getElementById("cancel")?.click();
    }).observe(doing, { childList: true });
  });
  await visit.pick("sheet.obj");
  assert.equal(await visit.text("fitted-counts"), "");
  assert.ok(await visit.page.isHidden("#downloads"));
  await visit.page.click("#resume");
  await visit.settle();
  assert.match(await visit.text("fitted-counts"), /^(9\d|100) triangles/);
});
