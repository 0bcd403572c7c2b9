// What passes between the page and its worker.

import type { Answer, Contents, Session } from "../generated/sceneferry_web.js";

export interface DroppedFile {
  path: string;
  file: Blob;
}

/** The library's session, but for `open`, whose files the worker has yet to read. */
export interface Calls extends Pick<
  Session,
  "menu" | "read" | "fit" | "draw" | "download" | "check" | "window"
> {
  open(files: DroppedFile[]): Promise<Answer<Contents>>;
}

export interface Request {
  method: keyof Calls;
  parameters: unknown[];
}

/** There is one for each request, in order. After a crash, the worker is of no more use. */
export type Reply = { result: unknown } | { crash: string };
