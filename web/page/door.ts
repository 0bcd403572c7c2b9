// The ways in which files arrive: dropped, picked, or the example.

import { find, part } from "./dom.ts";
import type { DroppedFile } from "./protocol.ts";

/** `build.ts` puts it in. */
declare const EXAMPLE: { name: string; text: string }[];

interface Item extends DataTransferItem {
  getAsFileSystemHandle?(): Promise<FileSystemDirectoryHandle | null>;
}

/** Calls `arrive` at once whenever files come. Listing a dropped folder takes time, and may fail. */
export function watchDoor(arrive: (files: Promise<DroppedFile[]>) => void): void {
  for (const id of ["files", "folder"]) {
    const input = find(id, HTMLInputElement);
    part(`pick-${id}`).onclick = () => {
      input.click();
    };
    input.onchange = () => {
      const files = Array.from(input.files ?? [], (file) => ({
        path: file.webkitRelativePath || file.name,
        file,
      }));
      // The same file may be picked again, once it has been saved.
      input.value = "";
      if (files.length === 0) return;
      arrive(Promise.resolve(files.filter(({ path }) => !path.includes("/."))));
    };
  }
  part("example").onclick = () => {
    arrive(
      Promise.resolve(EXAMPLE.map(({ name, text }) => ({ path: name, file: new Blob([text]) }))),
    );
  };

  const { classList } = document.body;
  ondragover = (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    classList.add("is-dragged-over");
  };
  ondragleave = () => {
    classList.remove("is-dragged-over");
  };
  ondrop = (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    classList.remove("is-dragged-over");
    // The items are gone once this handler returns, so all are asked for now.
    const lists = Array.from(event.dataTransfer.items, filesOf);
    arrive(Promise.all(lists).then((all) => all.flat()));
  };
}

async function filesOf(item: Item): Promise<DroppedFile[]> {
  const entry = item.webkitGetAsEntry();
  if (!entry?.isDirectory) {
    const file = item.getAsFile();
    return file ? [{ path: file.name, file }] : [];
  }
  // Chromium cannot list an entry for a page that was opened from a disk. Only it has handles.
  const handle = await item.getAsFileSystemHandle?.();
  return handle ? filesUnderHandle(handle, handle.name) : filesUnderEntry(entry);
}

async function filesUnderHandle(
  folder: FileSystemDirectoryHandle,
  folderPath: string,
): Promise<DroppedFile[]> {
  const lists = [];
  for await (const handle of folder.values()) {
    if (handle.name.startsWith(".")) continue;
    const path = `${folderPath}/${handle.name}`;
    if (handle.kind === "file") lists.push([{ path, file: await handle.getFile() }]);
    else lists.push(await filesUnderHandle(handle, path));
  }
  return lists.flat();
}

async function filesUnderEntry(entry: FileSystemEntry): Promise<DroppedFile[]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => {
      (entry as FileSystemFileEntry).file(resolve, reject);
    });
    return [{ path: entry.fullPath.slice(1), file }];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const lists = [];
  // A folder is listed a hundred entries at a time.
  for (;;) {
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) => {
      reader.readEntries(resolve, reject);
    });
    if (entries.length === 0) return lists.flat();
    for (const inner of entries) {
      if (!inner.name.startsWith(".")) lists.push(await filesUnderEntry(inner));
    }
  }
}
