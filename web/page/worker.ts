// Runs the library. The first message is its module, gzipped and in base64, and the rest are requests.

import init, { Session } from "../generated/sceneferry_web.js";
import type { Calls, DroppedFile, Reply, Request } from "./protocol.ts";

async function start(packed: string): Promise<Session> {
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  const module = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  await init({ module_or_path: await new Response(module).arrayBuffer() });
  return new Session();
}

async function open(session: Session, files: DroppedFile[]): ReturnType<Calls["open"]> {
  const contents = [];
  for (const { path, file } of files) {
    try {
      contents.push(new Uint8Array(await file.arrayBuffer()));
    } catch {
      const problem = `${path}: the browser cannot read it, or it has changed since it was chosen`;
      return { value: undefined, error: { problem, advice: ["open it again"] }, warnings: [] };
    }
  }
  return session.open(
    files.map((file) => file.path),
    contents,
  );
}

async function answer(starting: Promise<Session>, { method, parameters }: Request): Promise<void> {
  let reply: Reply;
  try {
    const session = await starting;
    if (method === "open") {
      reply = { result: await open(session, parameters[0] as DroppedFile[]) };
    } else {
      const call = session[method].bind(session) as (...parameters: unknown[]) => unknown;
      reply = { result: call(...parameters) };
    }
  } catch (error) {
    reply = { crash: String(error) };
  }
  postMessage(reply);
}

onmessage = (first: MessageEvent<string>) => {
  const starting = start(first.data);
  let queue = Promise.resolve();
  onmessage = ({ data }: MessageEvent<Request>) => {
    queue = queue.then(() => answer(starting, data));
  };
};
