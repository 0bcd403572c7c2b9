// The bar that says what is being done, and for how long.

import { part } from "./dom.ts";

/** The worker does them in order, so the first is the one in hand. */
const jobs: { doing: string; started: number }[] = [];

export async function showing<T>(doing: string, work: Promise<T>): Promise<T> {
  const job = { doing, started: performance.now() };
  jobs.push(job);
  show();
  const timer = setInterval(show, 1000);
  const result = await work;
  clearInterval(timer);
  jobs.splice(jobs.indexOf(job), 1);
  // The bar stays, without a blink, if another job follows at once.
  setTimeout(show);
  return result;
}

function show(): void {
  const job = jobs[0];
  part("status").hidden = !job;
  if (!job) return;
  // A screen reader would say it again each second.
  if (part("doing").textContent !== job.doing) part("doing").textContent = job.doing;
  const seconds = Math.round((performance.now() - job.started) / 1000);
  part("elapsed").textContent = seconds > 0 ? `${seconds} s` : "";
}
