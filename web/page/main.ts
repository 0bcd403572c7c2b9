// Starts the library, and connects the door to the bench.

import { Bench } from "./bench.ts";
import { part, tell } from "./dom.ts";
import { watchDoor } from "./door.ts";
import { Library } from "./library.ts";

async function start(): Promise<Bench | undefined> {
  const library = new Library();
  const menu = await library.call("menu");
  if (!menu) {
    const advice = ["use a browser of 2023 or later, with WebAssembly turned on"];
    tell("error", [{ problem: "This browser cannot run the page", advice }]);
    return undefined;
  }
  part("version").textContent = `sceneferry ${menu.version}`;
  return new Bench(library, menu);
}

// Files may come before the library has started.
const starting = start();
watchDoor((files) => void starting.then((bench) => bench?.take(files)));
