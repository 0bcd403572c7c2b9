// The buttons that save a file, and what is said round them.

import type {
  Choices,
  Download,
  Fitting,
  Machine,
  Menu,
  Wanted,
} from "../generated/sceneferry_web.js";
import { find, offer, part, tell } from "./dom.ts";
import type { Library } from "./library.ts";
import { MACHINES } from "./machines.ts";
import { showing } from "./status.ts";

export class Downloads {
  #library: Library;
  #menu: Menu;
  #choices: () => Choices;

  constructor(library: Library, menu: Menu, choices: () => Choices) {
    this.#library = library;
    this.#menu = menu;
    this.#choices = choices;

    const format = find("format", HTMLSelectElement);
    const nameButton = () => {
      part("save-format").textContent =
        `Download .${menu.formats[format.selectedIndex]?.extension ?? "zip"}`;
    };
    offer(
      format,
      menu.formats.map(({ name, title }) => new Option(title, name)),
    );
    format.value = "glb";
    format.onchange = nameButton;
    nameButton();

    part("save-floppy").onclick = () => this.#save({ kind: "floppy" });
    part("save-folder").onclick = () => this.#save({ kind: "folder" });
    part("save-report").onclick = () => this.#save({ kind: "report" });
    part("save-format").onclick = () => {
      const isSimplified = find("is-simplified", HTMLInputElement).checked;
      return this.#save({ kind: "format", name: format.value, isSimplified });
    };
  }

  /** Keeps the buttons from giving what the controls no longer say. */
  outdate(): void {
    find("downloads", HTMLFieldSetElement).disabled = true;
    part("saved").hidden = true;
  }

  /** Without a `fitting` there is no floppy, but other formats may yet take the model. */
  offer(machine: Machine, fitting?: Fitting): void {
    const words = MACHINES[machine];
    const extension = this.#menu.machines.find((item) => item.machine === machine)?.floppyExtension;
    part("save-floppy").textContent = `Download .${extension ?? ""}`;
    part("floppy-next").textContent = words.afterFloppy;
    part("folder-title").textContent = `Files for ${words.program}`;
    part("folder-next").textContent = words.afterFolder;

    const room = fitting?.room;
    tell("floppy-note", [fitting?.note]);
    part("room-row").hidden = part("floppy-next").hidden = !room;
    find("save-floppy", HTMLButtonElement).disabled = !room;
    if (room) {
      find("room", HTMLMeterElement).value = 1 - room.free / room.total;
      part("room-text").textContent = `${room.free >> 10}K of ${room.total >> 10}K left`;
    }
    find("downloads", HTMLFieldSetElement).disabled = false;
    part("downloads").hidden = false;
  }

  async #save(wanted: Wanted): Promise<void> {
    const answer = await showing(
      "Writing the file",
      this.#library.call("download", wanted, this.#choices()),
    );
    if (!answer) return;
    const { value: download, error, warnings } = answer;
    if (download) hand(download);
    part("saved-text").textContent = download ? describe(download) : "";
    tell("saved-error", [error]);
    tell("saved-warnings", [download?.note, ...warnings]);
    part("saved").hidden = false;
    if (wanted.kind !== "report") part("saved").scrollIntoView({ block: "nearest" });
  }
}

function hand({ name, bytes }: Download): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
  // Some browsers ask where to save it before they read it.
  setTimeout(() => {
    URL.revokeObjectURL(link.href);
  }, 60_000);
}

function describe({ name, files }: Download): string {
  return files.length > 0 ? `Made ${name}, which holds ${files.join(", ")}.` : `Made ${name}.`;
}
