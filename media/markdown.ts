// A crate's docs as a tree. Only the tags and attributes named here can come out, whatever goes in.
import MarkdownIt, { type Token } from 'markdown-it';
import { highlightRust } from './highlight';
import { tree, type Branch, type Tree } from './tree';

export interface DocLinks {
  /** Item ids by a link's destination as written. */
  items: Record<string, string>;
  /** The item's page on the web, where links such as `../fmt/index.html` start. */
  base?: string | null;
}

const MARKDOWN_TAGS = /^(p|h[1-6]|[ou]l|li|blockquote|table|thead|tbody|tr|th|td|em|strong|s)$/;
/** HTML that docs use within a line, which means the same without its attributes. */
const INLINE_HTML = /^<(\/?)(code|b|i|em|strong|sub|sup|kbd|var)>$/i;
/** HTML that only arranges things, and whose content reads well without it. */
const LAYOUT_HTML =
  /^<(?:!--|\/?(?:div|span|p|a|details|summary|center|section|small|[ou]l|li|t(?:able|head|body|[rhd])|h[1-6])[\s/>])/i;
const RUST_FENCE =
  /^(|rust|rs|ignore.*|should_panic|no_run|compile_fail|test_harness|standalone_crate|edition\d+|E\d{4})$/;
/** Stands for the destination of `[Vec]`, which has none but its own text. */
const SHORTCUT = '\0';
const MAX_DEPTH = 100;

const parser = new MarkdownIt({ html: true }).disable('html_block');
// Destinations are looked up as written, and judged when a link is made.
parser.normalizeLink = (destination) => destination;
parser.validateLink = () => true;

export function renderDocs(markdown: string, links: DocLinks): Tree[] {
  const references: Record<string, { href: string; title: string }> = {};
  // The first pass finds the references that the docs define, which outrank ours.
  parser.parse(markdown, { references });
  for (const name of Object.keys(links.items)) {
    references[parser.utils.normalizeReference(name)] ??= { href: SHORTCUT + name, title: '' };
  }
  return convert(parser.parse(markdown, { references }), links);
}

function convert(tokens: Token[], links: DocLinks): Tree[] {
  const root = tree('div');
  const open: { branch: Branch; isHtml: boolean }[] = [{ branch: root, isHtml: false }];
  const add = (...children: Tree[]): void =>
    children.forEach((child) => open[open.length - 1].branch.children.push(child));
  const enter = (branch: Branch, isHtml: boolean): void => {
    add(branch);
    open.push({ branch, isHtml });
  };

  tokens.forEach((token, index) => {
    const html = token.type === 'html_inline' ? INLINE_HTML.exec(token.content) : null;
    if (token.hidden) return;
    if (html && !html[1]) {
      if (open.length < MAX_DEPTH) enter(tree(html[2].toLowerCase()), true);
    } else if (html) {
      if (open[open.length - 1].isHtml) open.pop();
    } else if (token.nesting === 1) {
      enter(token.tag === 'a' ? link(token, tokens[index + 1], links) : container(token), false);
    } else if (token.nesting === -1) {
      while (open.length > 1 && open.pop()?.isHtml);
    } else {
      add(...leaf(token, links));
    }
  });
  return root.children;
}

function container(token: Token): Branch {
  if (!MARKDOWN_TAGS.test(token.tag)) return tree('span');
  // The item's path is the page's heading, and the docs' own come under it.
  const level = /^h(\d)$/.exec(token.tag)?.[1];
  const start = token.attrGet('start');
  return tree(level ? `h${Math.min(Number(level) + 2, 6)}` : token.tag, start ? { start: String(start) } : {});
}

function leaf(token: Token, links: DocLinks): Tree[] {
  switch (token.type) {
    case 'inline':
      return convert(token.children ?? [], links);
    case 'code_inline':
      return [tree('code', {}, token.content)];
    case 'fence':
    case 'code_block':
      return [codeBlock(token)];
    case 'softbreak':
      return [' '];
    case 'hardbreak':
      return [tree('br')];
    case 'hr':
      return [tree('hr')];
    case 'image':
      return [`[image${token.content ? `: ${token.content}` : ''}]`];
    case 'html_inline':
      if (/^<br\s*\/?>$/i.test(token.content)) return [tree('br')];
      return LAYOUT_HTML.test(token.content) ? [] : [token.content];
    default:
      return token.content ? [token.content] : [];
  }
}

function link(opening: Token, first: Token | undefined, { items, base }: DocLinks): Branch {
  let destination = String(opening.attrGet('href') ?? '');
  if (destination.startsWith(SHORTCUT)) {
    // Markdown's references know no letter case, but `[Vec]` and `[vec]` are two items.
    const text = first?.type === 'code_inline' ? `\`${first.content}\`` : (first?.content ?? '');
    destination = destination.slice(SHORTCUT.length);
    if (text.toLowerCase() === destination.toLowerCase() && Object.hasOwn(items, text)) destination = text;
  }
  if (Object.hasOwn(items, destination))
    return tree('a', { role: 'link', tabindex: '0', 'data-item': items[destination] });
  const address = webAddress(destination, base);
  return address ? tree('a', { href: address, title: address }) : tree('span');
}

function webAddress(destination: string, base: string | null | undefined): string | null {
  const from = /\.html(#|$)|^#/.test(destination) ? (base ?? undefined) : undefined;
  if (!URL.canParse(destination, from)) return null;
  const { protocol, href } = new URL(destination, from);
  return protocol === 'https:' || protocol === 'http:' ? href : null;
}

/** Examples are Rust unless they say otherwise, and their lines that start with `#` are not for the reader. */
function codeBlock({ info, content }: Token): Branch {
  const isRust = info.split(/[\s,]+/).every((word) => RUST_FENCE.test(word));
  const lines = content.replace(/\n$/, '').split('\n');
  const shown = lines.filter((line) => !/^\s*#( |$)/.test(line)).map((line) => line.replace(/^(\s*)##/, '$1#'));
  const code = tree('code');
  code.children = isRust ? highlightRust(shown.join('\n')) : [lines.join('\n')];
  return tree('pre', { tabindex: '0' }, code);
}
