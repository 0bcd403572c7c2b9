// Times a million triangles on the page, and with the command on one thread. It prints processor
// time, which other work on the computer disturbs least, and which counts all the page's threads.

import { join } from "node:path";

import { launch, sheet, TARGET, Visit } from "./support.ts";

const RUNS = 5;

const browser = await launch();
const session = await browser.newBrowserCDPSession();

async function rendererSeconds(): Promise<number> {
  const { processInfo } = await session.send("SystemInfo.getProcessInfo");
  const renderers = processInfo.filter(({ type }) => type === "renderer");
  return renderers.reduce((sum, { cpuTime }) => sum + cpuTime, 0);
}

function median(seconds: number[]): number {
  return seconds.toSorted((a, b) => a - b)[RUNS >> 1] ?? NaN;
}

const model = sheet(708);
const [page, command]: [number[], number[]] = [[], []];
process.env.RAYON_NUM_THREADS = "1";
for (let run = 0; run < RUNS; run++) {
  const visit = await Visit.start(browser);
  visit.write("sheet.obj", model);
  const before = await rendererSeconds();
  await visit.pick("sheet.obj");
  page.push((await rendererSeconds()) - before);
  await visit.download("save-floppy");

  const inject = [join(TARGET, "release/sceneferry"), "inject", "sheet.obj", "--boot"];
  visit.run("/usr/bin/time", "-o", "time", "-f", "%U %S", ...inject, "--disk", "own.st");
  const [user = NaN, system = NaN] = visit.read("time").toString().split(" ").map(Number);
  command.push(user + system);
  await visit.end();
}
await browser.close();
const [ours, theirs] = [median(page), median(command)];
console.log(
  `page ${ours.toFixed(2)} s, command ${theirs.toFixed(2)} s, ratio ${(ours / theirs).toFixed(1)}`,
);
