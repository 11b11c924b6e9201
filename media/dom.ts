import type { Branch, Tree } from './tree';

export function toElement<T extends HTMLElement = HTMLElement>({ tag, attributes, children }: Branch): T {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  fill(element, children);
  return element as T;
}

export function fill(element: HTMLElement, children: Tree[]): void {
  element.replaceChildren(...children.map((child) => (typeof child === 'string' ? child : toElement(child))));
}

/** The value of `data-NAME` on an event's target or around it. */
export function dataOf(event: Event, name: string): string | undefined {
  return event.target instanceof Element
    ? event.target.closest<HTMLElement>(`[data-${name}]`)?.dataset[name]
    : undefined;
}

/** Keeps a key from the browser, and from the editor around the page. */
export function consume(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}
