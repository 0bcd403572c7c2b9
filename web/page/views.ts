// The two pictures, which turn together. The library draws them.

import { find, part } from "./dom.ts";
import type { Library } from "./library.ts";

const DEGREES_PER_PIXEL = 0.5;
const DEGREES_PER_KEY = 10;
/** If both pictures took longer than this many milliseconds, they are coarser while they turn. */
const SLOW = 70;
/** They are drawn finely once they have been still for this many milliseconds. */
const SETTLING = 200;

type Side = "original" | "fitted";

export class Views {
  #library: Library;
  #azimuth = 35;
  #elevation = 25;
  /** Those of which the library has a scene. */
  #ready = new Set<Side>();
  #isTurning = false;
  #hasMoved = false;
  #isSlow = false;
  #settling?: number;

  constructor(library: Library) {
    this.#library = library;
    for (const side of ["original", "fitted"] as const) {
      const canvas = canvasOf(side);
      let last = { x: 0, y: 0 };
      canvas.onpointerdown = (event) => {
        canvas.setPointerCapture(event.pointerId);
        last = event;
      };
      canvas.onpointermove = (event) => {
        if (!canvas.hasPointerCapture(event.pointerId)) return;
        this.#turn((event.x - last.x) * DEGREES_PER_PIXEL, (event.y - last.y) * DEGREES_PER_PIXEL);
        last = event;
      };
      canvas.onkeydown = (event) => {
        const step = (key: string) => (event.key === key ? DEGREES_PER_KEY : 0);
        if (!event.key.startsWith("Arrow")) return;
        event.preventDefault();
        this.#turn(step("ArrowRight") - step("ArrowLeft"), step("ArrowDown") - step("ArrowUp"));
      };
    }
    addEventListener("resize", () => {
      this.#settle();
    });
  }

  /** Draws a scene that the library has just got. */
  async show(side: Side): Promise<void> {
    this.#ready.add(side);
    await this.#draw(side, fineScale());
    canvasOf(side).classList.toggle("is-stale", !this.#ready.has(side));
  }

  /** Dims a picture whose scene the library no longer has. */
  outdate(side: Side): void {
    this.#ready.delete(side);
    canvasOf(side).classList.add("is-stale");
  }

  /** Makes ready for another scene. */
  clear(): void {
    [this.#azimuth, this.#elevation] = [35, 25];
    for (const side of ["original", "fitted"] as const) {
      this.outdate(side);
      const canvas = canvasOf(side);
      canvas.getContext("2d")?.clearRect(0, 0, canvas.width, canvas.height);
    }
  }

  #turn(right: number, down: number): void {
    part("views").classList.add("has-turned");
    this.#azimuth = (this.#azimuth - right) % 360;
    this.#elevation = Math.max(-90, Math.min(90, this.#elevation + down));
    this.#hasMoved = true;
    if (!this.#isTurning) void this.#follow();
  }

  /** Moves that come while the library is drawing are drawn as one. */
  async #follow(): Promise<void> {
    clearTimeout(this.#settling);
    this.#isTurning = true;
    while (this.#hasMoved) {
      this.#hasMoved = false;
      const started = performance.now();
      await this.#drawBoth(this.#isSlow ? 0.5 : 1);
      this.#isSlow ||= performance.now() - started > SLOW;
    }
    this.#isTurning = false;
    this.#settle();
  }

  #settle(): void {
    clearTimeout(this.#settling);
    this.#settling = window.setTimeout(() => {
      this.#isSlow = false;
      void this.#drawBoth(fineScale());
    }, SETTLING);
  }

  async #drawBoth(scale: number): Promise<void> {
    await Promise.all(Array.from(this.#ready, (side) => this.#draw(side, scale)));
  }

  async #draw(side: Side, scale: number): Promise<void> {
    const canvas = canvasOf(side);
    const width = Math.ceil(canvas.clientWidth * scale);
    const height = Math.ceil(canvas.clientHeight * scale);
    const answer = await this.#library.call("draw", {
      isFitted: side === "fitted",
      azimuth: this.#azimuth,
      elevation: this.#elevation,
      width,
      height,
    });
    if (!answer?.value) return;
    [canvas.width, canvas.height] = [width, height];
    const image = new ImageData(width, height);
    image.data.set(answer.value);
    canvas.getContext("2d")?.putImageData(image, 0, 0);
  }
}

function canvasOf(side: Side): HTMLCanvasElement {
  return find(side, HTMLCanvasElement);
}

function fineScale(): number {
  return Math.min(devicePixelRatio, 2);
}
