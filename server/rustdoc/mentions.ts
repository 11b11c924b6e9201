// Counts the names, chains and constant arguments in doc examples, doc links and the workspace's sources.
import { collectChains } from './call-chains';

/** A call (`.len(`, `Vec::new(`, `drop(`, `println!`) or a capitalised name. */
const MENTION = /(?:\b(\w+)::|(\.))?\b([a-z_]\w*)(?=\(|![([{]|::<)|\b[A-Z]\w+(?!\w|::[a-z_])/g;
/** A use in the user's own code says more about what they want than one in someone's docs. */
const SOURCE_WEIGHT = 3;

export class MentionCounter {
  readonly counts = new Map<string, number>();

  /** An item's own examples must use it, so they do not count as uses of it. They do show how it is used. */
  addDocs(docs: string, linkTexts: string[], ownName: string): void {
    const found = new Set<string>();
    for (let open = docs.indexOf('```'); open >= 0;) {
      const close = docs.indexOf('```', open + 3);
      if (close < 0) break;
      collect(docs.slice(open + 3, close), ownName, found);
      open = docs.indexOf('```', close + 3);
    }
    for (const text of linkTexts) {
      const path = /(?:\w+::)?\w+(?=\W*$)/.exec(text)?.[0];
      if (path && path !== ownName) found.add(path.replace(/^\w+::(?=[A-Z])/, ''));
    }
    this.count(found, 1);
  }

  addSource(source: string): void {
    const found = new Set<string>();
    collect(source, '', found);
    this.count(found, SOURCE_WEIGHT);
  }

  private count(found: Set<string>, weight: number): void {
    for (const key of found) this.counts.set(key, (this.counts.get(key) ?? 0) + weight);
  }
}

function collect(code: string, ownName: string, found: Set<string>): void {
  MENTION.lastIndex = 0;
  for (let match; (match = MENTION.exec(code));) {
    const { 0: text, 1: owner, 3: name } = match;
    if (owner && owner !== ownName) found.add(owner);
    // `fn name(` defines and does not use.
    if ((name ?? text) !== ownName && !code.startsWith('fn ', match.index - 3)) found.add(text);
  }
  collectChains(code, found);
}
