// The library, in a worker. Its work cannot be interrupted, so to cancel is to start another worker.

import type { Message } from "../generated/sceneferry_web.js";
import { part } from "./dom.ts";
import type { Calls, Reply } from "./protocol.ts";

/** The worker's source, which `build.ts` puts in. */
declare const WORKER: string;

export class Library {
  #source = URL.createObjectURL(new Blob([WORKER], { type: "text/javascript" }));
  #waiting: ((result?: unknown) => void)[] = [];
  #worker?: Worker;
  /** It is called once the library has been restarted. */
  onCrash?: (message: Message) => void;

  /** Gives `undefined` if the library is restarted first. */
  call<Method extends keyof Calls>(
    method: Method,
    ...parameters: Parameters<Calls[Method]>
  ): Promise<Awaited<ReturnType<Calls[Method]>> | undefined> {
    this.#worker ??= this.#start();
    this.#worker.postMessage({ method, parameters });
    return new Promise((resolve) => this.#waiting.push(resolve as (result?: unknown) => void));
  }

  /** Drops all work and all files. It is also the only way to give back WebAssembly's memory. */
  restart(): void {
    if (!this.#worker) return;
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = undefined;
    for (const resolve of this.#waiting.splice(0)) resolve();
  }

  #start(): Worker {
    const worker = new Worker(this.#source);
    worker.postMessage(part("module").textContent);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if ("result" in data) this.#waiting.shift()?.(data.result);
      else this.#crash(data.crash);
    };
    worker.onerror = () => {
      this.#crash("the browser stopped it");
    };
    return worker;
  }

  #crash(cause: string): void {
    this.restart();
    this.onCrash?.({
      problem: `The work broke off, perhaps for lack of memory (${cause})`,
      advice: ["try a smaller file", "use the sceneferry command"],
    });
  }
}
