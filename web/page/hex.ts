// A file's bytes, a windowful at a time. Pointing at one names its field.

import type { ByteWindow, Choices, Field } from "../generated/sceneferry_web.js";
import { find, make, offer, part } from "./dom.ts";
import type { Library } from "./library.ts";

const WINDOW = 256;
const narrow = matchMedia("(max-width: 46rem)");

interface Cell {
  element: HTMLElement;
  field: Field;
}

export class Hex {
  #library: Library;
  #choices: () => Choices;
  #file = find("hex-file", HTMLSelectElement);
  #offset = find("hex-offset", HTMLInputElement);
  #start = 0;
  #cursor = 0;
  #continues = false;
  /** By offset. */
  #cells = new Map<number, Cell>();

  constructor(library: Library, choices: () => Choices) {
    this.#library = library;
    this.#choices = choices;
    this.#file.onchange = () => this.#load(0);
    this.#offset.onchange = async () => {
      if (this.#offset.reportValidity()) await this.#load(parseInt(this.#offset.value || "0", 16));
    };
    part("hex-back").onclick = () => this.#move(this.#start - WINDOW);
    part("hex-on").onclick = () => this.#move(this.#start + WINDOW);
    narrow.onchange = () => this.#load(this.#cursor);
    part("hex").onkeydown = (event) => {
      const steps: Partial<Record<string, number>> = {
        ArrowLeft: -1,
        ArrowRight: 1,
        ArrowUp: -columns(),
        ArrowDown: columns(),
        PageUp: -WINDOW,
        PageDown: WINDOW,
      };
      const step = steps[event.key];
      if (step === undefined) return;
      event.preventDefault();
      void this.#move(this.#cursor + step);
    };
  }

  async show(files: string[]): Promise<void> {
    part("bytes").hidden = files.length === 0;
    this.#file.replaceChildren();
    offer(
      this.#file,
      files.map((file) => new Option(file, file)),
    );
    await this.#load(0);
  }

  async #move(offset: number): Promise<void> {
    if (this.#cells.has(offset)) {
      this.#point(offset);
    } else if (offset >= 0 && (offset < this.#start || this.#continues)) {
      await this.#load(offset);
    }
  }

  async #load(offset: number): Promise<void> {
    if (!this.#file.value) return;
    const start = offset - (offset % WINDOW);
    const answer = await this.#library.call(
      "window",
      this.#choices(),
      this.#file.value,
      start,
      WINDOW,
    );
    if (!answer?.value) return;
    this.#start = start;
    this.#fill(answer.value);
    this.#point(offset);
  }

  #fill({ fields, continues }: ByteWindow): void {
    this.#continues = continues;
    this.#offset.value = hex(this.#start, 1);
    this.#cells.clear();
    const letters: string[] = [];
    for (const [number, field] of fields.entries()) {
      for (const [index, byte] of field.bytes.entries()) {
        const offset = field.offset + index;
        const element = make("span", hex(byte, 2));
        element.classList.toggle("is-odd", number % 2 === 1);
        element.classList.toggle("is-unused", field.isUnused);
        element.onpointerenter = () => {
          this.#point(offset);
        };
        this.#cells.set(offset, { element, field });
        letters[offset - this.#start] = byte >= 32 && byte < 127 ? String.fromCharCode(byte) : ".";
      }
    }
    const rows = [];
    for (let first = 0; first < letters.length; first += columns()) {
      const row = make("div", make("i", `${hex(this.#start + first, 6)} `));
      for (let column = 0; column < columns(); column++) {
        row.append(this.#cells.get(this.#start + first + column)?.element ?? make("span", "  "));
      }
      if (!narrow.matches)
        row.append(make("i", `  ${letters.slice(first, first + columns()).join("")}`));
      rows.push(row);
    }
    part("hex").replaceChildren(...rows);
    // Disabling the button in use would lose the keyboard's place.
    part("hex-back").ariaDisabled = String(this.#start === 0);
    part("hex-on").ariaDisabled = String(!continues);
  }

  #point(offset: number): void {
    this.#cursor = offset;
    const field = this.#cells.get(offset)?.field;
    for (const [at, cell] of this.#cells) {
      cell.element.classList.toggle("is-in-field", cell.field === field);
      cell.element.classList.toggle("is-at-cursor", at === offset);
    }
    const name = field ? [field.record, field.name].filter(Boolean).join(", ") : "";
    const meaning = field?.meaning ?? "nothing is read here";
    part("field").replaceChildren(make("b", name), `At ${hex(offset, 6)}: ${meaning}`);
  }
}

function columns(): number {
  return narrow.matches ? 8 : 16;
}

function hex(number: number, digits: number): string {
  return number.toString(16).padStart(digits, "0");
}
