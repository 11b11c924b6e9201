const MAX_SUMMARY_LENGTH = 160;
const MARKUP = /[[`*<\\#\n&]/;
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', nbsp: ' ', mdash: '—', ndash: '–' };

/** The first paragraph of Markdown docs, as one line of plain text. */
export function summarize(docs: string): string {
  const opening = docs.slice(0, 4 * MAX_SUMMARY_LENGTH).trimStart();
  const end = opening.search(/\n\s*(?:\n|```|~~~)|^```|^~~~/);
  let text = end < 0 ? opening : opening.slice(0, end);
  if (MARKUP.test(text)) {
    // Code spans are the odd parts, and keep their brackets and stars.
    text = text
      .replace(/^#+\s+/, '')
      .replace(
        /!?(?<!\\)\[((?:`[^`]*`|[^[\]`])*)\](?:\((?:[^()]|\([^()]*\))*\)|\[[^\]]*\])?|`[^`]*`/g,
        (all, label?: string) => label ?? all,
      )
      .split('`')
      .map((part, at) =>
        at % 2
          ? part
          : part
              .replace(/<\/?[a-z]+(?:\s[^>]*)?>|\*\*|\\(?=\W)/g, '')
              .replace(/&([a-z]+);/g, (all, name: string) => (Object.hasOwn(ENTITIES, name) ? ENTITIES[name] : all)),
      )
      .join('')
      .replace(/\s+/g, ' ');
  }
  text = text.trim();
  if (text.length <= MAX_SUMMARY_LENGTH) return detach(text);
  const sentenceEnd = text.lastIndexOf('. ', MAX_SUMMARY_LENGTH);
  if (sentenceEnd > 0) return detach(text.slice(0, sentenceEnd + 1));
  const wordEnd = text.lastIndexOf(' ', MAX_SUMMARY_LENGTH);
  return detach(text.slice(0, wordEnd > 0 ? wordEnd : MAX_SUMMARY_LENGTH) + '…');
}

/** A slice keeps the whole string it was cut from alive; this copy does not. */
function detach(text: string): string {
  return (' ' + text).slice(1);
}
