// Takes the user's files through four steps, and through the later ones again when a control changes.

import type { Answer, JarTable, Menu, Message } from "../generated/sceneferry_web.js";
import { Controls } from "./controls.ts";
import { counted, make, part, tell } from "./dom.ts";
import { Downloads } from "./downloads.ts";
import { Hex } from "./hex.ts";
import type { Library } from "./library.ts";
import { MACHINES } from "./machines.ts";
import type { DroppedFile } from "./protocol.ts";
import { showing } from "./status.ts";
import { Views } from "./views.ts";

const STEPS = ["open", "check", "read", "fit"] as const;
type Step = (typeof STEPS)[number];

/** WebAssembly has 4 GB in all, and a scene takes a few times the size of its file. */
const MOST_BYTES = 1e9;

export class Bench {
  #library: Library;
  #controls: Controls;
  #downloads: Downloads;
  #hex: Hex;
  #views: Views;

  /** None while a dropped folder is being listed. */
  #files?: DroppedFile[];
  #arrivals = 0;
  /** The number of the first step whose result is out of date. */
  #next = 0;
  #isWanted = false;
  #isRunning = false;
  /** For each step. */
  #warnings: Message[][] = [];
  /** Each says whether the next can follow. */
  #steps: Record<Step, () => Promise<boolean>> = {
    open: () => this.#open(),
    check: () => this.#check(),
    read: () => this.#read(),
    fit: () => this.#fit(),
  };

  constructor(library: Library, menu: Menu) {
    this.#library = library;
    this.#controls = new Controls(menu, (step) => {
      this.#redo(step);
    });
    this.#downloads = new Downloads(library, menu, () => this.#controls.choices);
    this.#hex = new Hex(library, () => this.#controls.choices);
    this.#views = new Views(library);
    library.onCrash = (why) => {
      this.#halt(why);
    };
    part("cancel").onclick = () => {
      this.#cancel();
    };
    onkeydown = ({ key }) => {
      if (key === "Escape" && !part("status").hidden) this.#cancel();
    };
    part("resume").onclick = () => {
      this.#redo("open");
    };
  }

  /** Puts `arriving` in the place of all that is on the page. */
  async take(arriving: Promise<DroppedFile[]>): Promise<void> {
    const arrival = ++this.#arrivals;
    if (this.#files) this.#library.restart();
    this.#files = undefined;
    this.#halt();
    this.#clearScene();
    this.#controls.offerScenes({ scenes: [], pictures: [] });
    this.#controls.forgetModel();
    this.#warn("open", []);
    part("jar").hidden = true;
    document.body.classList.add("has-files");

    const files = await showing(
      "Listing the files",
      arriving.catch(() => []),
    );
    if (arrival !== this.#arrivals) return;
    const size = files.reduce((sum, { file }) => sum + file.size, 0);
    if (files.length === 0) {
      const problem = "There is no file there that the browser can read";
      tell("error", [{ problem, advice: ["choose the files or their folder with a button"] }]);
    } else if (size > MOST_BYTES) {
      const problem = `That is ${(size / 1e9).toFixed(1)} GB, and a page can take ${MOST_BYTES / 1e9} GB`;
      tell("error", [{ problem, advice: ["open less at a time", "use the sceneferry command"] }]);
    } else {
      this.#files = files;
      this.#redo("open");
    }
  }

  #cancel(): void {
    this.#arrivals++;
    this.#library.restart();
    this.#halt();
    part("cancelled").hidden = !this.#files;
    part("resume").focus();
  }

  /** Stops for a library that has been restarted, and so has forgotten everything. */
  #halt(why?: Message): void {
    this.#next = 0;
    this.#isWanted = false;
    this.#views.outdate("original");
    this.#views.outdate("fitted");
    this.#downloads.outdate();
    for (const id of ["summary", "check", "cancelled"]) part(id).hidden = true;
    tell("error", [why]);
  }

  #redo(step: Step): void {
    this.#next = Math.min(this.#next, STEPS.indexOf(step));
    this.#isWanted = true;
    this.#downloads.outdate();
    part("cancelled").hidden = true;
    if (!this.#isRunning) void this.#run();
  }

  async #run(): Promise<void> {
    this.#isRunning = true;
    while (this.#isWanted) {
      const number = this.#next;
      const step = STEPS[number];
      if (!step) break;
      this.#next++;
      tell("error", []);
      this.#warn(step, []);
      const goesOn = await this.#steps[step]();
      // A change that came meanwhile may have mended the step.
      if (!goesOn && this.#next > number) {
        this.#next = number;
        this.#isWanted = false;
      }
    }
    this.#isRunning = false;
  }

  async #open(): Promise<boolean> {
    const answer = await showing(
      "Looking for scenes",
      this.#library.call("open", this.#files ?? []),
    );
    const contents = this.#valueOf("open", answer);
    if (!contents) return false;
    this.#warn("open", [...contents.faults, ...(answer?.warnings ?? [])]);
    this.#controls.offerScenes(contents);
    if (contents.jar) showJar(contents.jar);
    return contents.scenes.length > 0;
  }

  async #check(): Promise<boolean> {
    this.#clearScene();
    const answer = await showing(
      "Checking the file",
      this.#library.call("check", this.#controls.choices),
    );
    const check = this.#valueOf("check", answer);
    if (check) {
      part("verdict").textContent = check.fault
        ? "It does not rebuild"
        : "It rebuilds byte for byte";
      part("summary").classList.toggle("is-exact", !check.fault);
      part("plea").hidden = !check.isUnproven;
      tell("fault", [check.fault]);
      part("summary").hidden = part("check").hidden = false;
      await showing("Checking the file", this.#hex.show(check.files));
    }
    return true;
  }

  async #read(): Promise<boolean> {
    this.#views.outdate("original");
    this.#views.outdate("fitted");
    const answer = await showing(
      "Reading the model",
      this.#library.call("read", this.#controls.choices),
    );
    const facts = this.#valueOf("read", answer);
    if (!facts) {
      const isSaid =
        !part("check").hidden && part("fault").textContent === part("error").textContent;
      if (isSaid) tell("error", []);
      return false;
    }
    this.#controls.offerModel(facts);
    part("original-name").textContent = facts.name;
    part("original-counts").textContent =
      `${facts.format}, ${counted(facts.triangles, "triangle")}`;
    part("views").hidden = part("controls").hidden = false;
    await showing("Drawing the model", this.#views.show("original"));
    return true;
  }

  async #fit(): Promise<boolean> {
    const { choices } = this.#controls;
    const { name } = MACHINES[choices.machine];
    this.#views.outdate("fitted");
    part("fitted-name").textContent = `For ${name}`;
    part("fitted-counts").textContent = "";
    const answer = await showing(`Fitting it for ${name}`, this.#library.call("fit", choices));
    const fitting = this.#valueOf("fit", answer);
    if (fitting) {
      await showing("Drawing the result", this.#views.show("fitted"));
      part("fitted-counts").textContent =
        `${counted(fitting.triangles, "triangle")}, ${counted(fitting.colours, "colour")}`;
    }
    const isCurrent = this.#next === STEPS.length;
    if (isCurrent) this.#downloads.offer(choices.machine, fitting);
    return true;
  }

  #clearScene(): void {
    this.#views.clear();
    for (const id of ["summary", "views", "controls", "downloads", "check"]) {
      part(id).hidden = true;
    }
    part("fitted-name").textContent = part("fitted-counts").textContent = "";
  }

  /** Shows a step's error and warnings. A step that was cancelled has no `answer`. */
  #valueOf<T>(step: Step, answer?: Answer<T>): T | undefined {
    if (!answer) return undefined;
    tell("error", [answer.error]);
    this.#warn(step, answer.warnings);
    return answer.value;
  }

  /** Replaces the warnings of `step` and of all after it. */
  #warn(step: Step, warnings: Message[]): void {
    this.#warnings.length = STEPS.indexOf(step);
    this.#warnings.push(warnings);
    // Each step reads the file anew, and says again what the last one said, perhaps after a name.
    const shown: Message[] = [];
    for (const warning of this.#warnings.flat()) {
      const isSaid = ({ problem }: Message) =>
        warning.problem === problem || warning.problem.endsWith(`: ${problem}`);
      if (!shown.some(isSaid)) shown.push(warning);
    }
    tell("warnings", shown);
  }
}

function showJar({ summary, rows, ebpo }: JarTable): void {
  part("jar-summary").textContent = summary;
  part("cookies").replaceChildren(
    ...rows.map((row) => make("tr", ...row.map((text) => make("td", text)))),
  );
  part("jar-table").hidden = rows.length === 0;
  tell("ebpo", [ebpo]);
  part("jar").hidden = false;
}
