// The controls that change the result.

import type { Axis, Choices, Contents, Facts, Machine, Menu } from "../generated/sceneferry_web.js";
import { counted, find, offer, part } from "./dom.ts";
import { MACHINES } from "./machines.ts";

const FACES = [50, 100, 200, 300, 500, 700, 1000, 1500, 2000, 3000, 5000, 10000];
const COLOURS = [2, 4, 8, 16, 32, 64, 128];
/** The value of the faces that suit the machine, which so follow it when it is changed. */
const STOCK = "stock";

/** The first step whose result a change outdates. */
export type Change = "check" | "read" | "fit";

function select(id: string): HTMLSelectElement {
  return find(id, HTMLSelectElement);
}

export class Controls {
  #menu: Menu;
  #seconds = find("seconds", HTMLInputElement);
  #clips: Facts["clips"] = [];
  #droppedPictures: string[] = [];

  constructor(menu: Menu, onChange: (change: Change) => void) {
    this.#menu = menu;
    offer(
      select("machine"),
      menu.machines.map(({ machine }) => new Option(MACHINES[machine].name, machine)),
    );
    const colours = COLOURS.map((count) => new Option(`At most ${count}`, String(count)));
    offer(select("colours"), [new Option("As needed", ""), ...colours]);
    this.#offerFaces();
    select("faces").value = STOCK;

    select("scene").onchange = () => {
      this.forgetModel();
      onChange("check");
    };
    for (const id of ["machine", "faces", "colours"]) {
      select(id).onchange = () => {
        if (id === "machine") this.#offerFaces();
        onChange("fit");
      };
    }
    for (const id of ["up", "part", "picture", "clip", "seconds"]) {
      part(id).onchange = () => {
        this.#showMoment();
        onChange("read");
      };
    }
    this.#seconds.oninput = () => {
      this.#showMoment();
    };
  }

  get choices(): Choices {
    const chosen = (id: string) => select(id).value || undefined;
    const number = (id: string) => Number(select(id).value) || undefined;
    return {
      scene: number("scene") ?? 0,
      part: chosen("part"),
      picture: chosen("picture"),
      up: chosen("up") as Axis | undefined,
      clip: chosen("clip"),
      seconds: this.#seconds.valueAsNumber,
      machine: this.#machine,
      faces: chosen("faces") === STOCK ? this.#stockFaces : number("faces"),
      colours: number("colours"),
    };
  }

  /** Clears what was chosen for one model only. */
  forgetModel(): void {
    select("up").value = "";
    this.#seconds.value = "0";
    for (const id of ["part", "picture", "clip"]) offerNames(id, "", []);
    this.#showMoment();
  }

  offerScenes({ scenes, pictures }: Pick<Contents, "scenes" | "pictures">): void {
    offer(
      select("scene"),
      scenes.map((name, number) => new Option(name, String(number))),
    );
    part("scene-count").textContent = `${counted(scenes.length, "scene")} to choose from`;
    part("scene-row").hidden = scenes.length < 2;
    this.#droppedPictures = pictures;
  }

  offerModel({ parts, clips, takesPicture, likelyPictures }: Facts): void {
    this.#clips = clips;
    offerNames("part", "All of it", parts.length > 1 ? parts : []);
    offerNames(
      "clip",
      "At rest",
      clips.map((clip) => clip.name),
    );
    // A model that has been given a picture takes none, but may be given another.
    if (!select("picture").value) {
      offerNames(
        "picture",
        "None",
        takesPicture ? [...likelyPictures, ...this.#droppedPictures] : [],
      );
    }
    this.#showMoment();
  }

  get #machine(): Machine {
    return select("machine").value as Machine;
  }

  get #stockFaces(): number | undefined {
    return this.#menu.machines.find(({ machine }) => machine === this.#machine)?.stockFaces;
  }

  #offerFaces(): void {
    const faces = select("faces");
    const isStock = [STOCK, String(this.#stockFaces)].includes(faces.value);
    const options = FACES.map((count) => {
      const text = count.toLocaleString("en");
      if (count !== this.#stockFaces) return new Option(text, String(count));
      return new Option(`${text} (stock ${MACHINES[this.#machine].stock})`, STOCK);
    });
    offer(faces, [...options, new Option("All of them", "")]);
    if (isStock) faces.value = STOCK;
  }

  #showMoment(): void {
    const length = this.#clips.find(({ name }) => name === select("clip").value)?.seconds ?? 0;
    part("seconds-row").hidden = length === 0;
    this.#seconds.max = length.toFixed(2);
    part("moment").textContent = `Moment: ${this.#seconds.valueAsNumber.toFixed(2)} s`;
  }
}

/** A control with no names to offer is hidden. */
function offerNames(id: string, none: string, names: string[]): void {
  const options = Array.from(new Set(names.filter(Boolean)), (name) => new Option(name, name));
  offer(select(id), [new Option(none, ""), ...options]);
  part(`${id}-row`).hidden = options.length === 0;
}
