// Finding and filling the page's elements. Whatever a file says goes in as text, never as markup.

import type { Message } from "../generated/sceneferry_web.js";

export function find<T extends HTMLElement>(id: string, kind: new () => T): T {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no ${kind.name} called ${id}`);
  return element;
}

export function part(id: string): HTMLElement {
  return find(id, HTMLElement);
}

export function make(tag: string, ...children: (Node | string)[]): HTMLElement {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/** Gives `select` these options. It keeps its value if that is among them. */
export function offer(select: HTMLSelectElement, options: HTMLOptionElement[]): void {
  const value = select.value;
  select.replaceChildren();
  for (const option of options) select.append(option);
  if (options.some((option) => option.value === value)) select.value = value;
}

/** Fills the list `id`, which hides itself when it is empty. */
export function tell(id: string, messages: (Message | undefined)[]): void {
  const list = part(id);
  list.replaceChildren();
  for (const message of messages) {
    if (!message) continue;
    const item = make("li", message.problem);
    const advice = message.advice.join(", or ");
    if (advice) item.append(make("b", `${advice.charAt(0).toUpperCase()}${advice.slice(1)}.`));
    list.append(item);
  }
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")}\u00a0${noun}${count === 1 ? "" : "s"}`;
}
