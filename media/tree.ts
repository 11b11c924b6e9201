// Page content as plain values. Nothing is ever set as HTML, so no text can become markup.

export type Tree = string | { tag: string; attributes: Record<string, string>; children: Tree[] };
export type Branch = Exclude<Tree, string>;
type Child = Tree | false | null | undefined;

/** `name` is a tag with its classes: `span.badge.exact`. */
export function tree(name: string, attributes: Record<string, string> = {}, ...children: Child[]): Branch {
  const [tag, ...classes] = name.split('.');
  return {
    tag,
    attributes: classes.length > 0 ? { class: classes.join(' '), ...attributes } : attributes,
    children: children.filter((child): child is Tree => Boolean(child)),
  };
}

/** A sentence of the server's, which has code between backticks. */
export function withCode(sentence: string): Tree[] {
  return sentence.split(/`([^`]+)`/).map((text, at) => (at % 2 === 1 ? tree('span.code', {}, text) : text));
}

export function icon(name: string): Branch {
  return tree(`span.codicon.codicon-${name}`, { 'aria-hidden': 'true' });
}

export function iconButton(name: string, title: string, attributes: Record<string, string>): Branch {
  return tree('button.icon', { title, 'aria-label': title, ...attributes }, icon(name));
}

/** Clicking anything with `data-query` searches for that. */
export function queryButton(query: string, label = query): Branch {
  return tree('button.link.code', { 'data-query': query }, label);
}
