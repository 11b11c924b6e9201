// Makes the paths that new code needs usable at a place, without changing what any other code means.
import { basename, dirname, parse } from 'node:path';
import { lex } from '../../common/lexer';
import type { Insertion, OffsetEdit } from '../protocol';
import { attributesOf, importsAt, itemsAt, moduleAround, readUse } from './imports';
import { variablesAt } from './scope';
import type { SyntaxNode } from './syntax';

/** The prelude's names that other items share. */
const PRELUDE = ['Result', 'Option', 'Box', 'Vec', 'String', 'Iterator', 'From', 'Into', 'Default', 'Clone', 'drop'];

/** The code, with a full path wherever a name is taken, and the paths that are left to import. */
export function resolveImports(insertion: Insertion, place: SyntaxNode): Insertion {
  const local = withoutOwnModule(insertion, place);
  const { imports } = local;
  let { parts } = local;
  if (imports.length === 0) return { parts, imports };
  const present = importsAt(place);
  const certain = present.filter(({ isConditional }) => !isConditional);
  const items = itemsAt(place);
  const defined = items.map((item) => item.child('name')?.text);
  const taken = new Set([...PRELUDE, ...defined, ...[...present, ...variablesAt(place)].map(({ name }) => name)]);
  const module = moduleAround(place);
  const hasGlob = present.some(({ name }) => name === '*');
  const hasChildFiles = items.some((item) => item.is('mod_item') && !item.child('body'));

  const missing: string[] = [];
  for (const path of new Set(imports)) {
    const segments = path.split('::');
    const name = segments[segments.length - 1];
    const qualified = parts.map((part) => (typeof part === 'string' ? qualify(part, name, path) : part));
    const isNamed = qualified.some((part, index) => part !== parts[index]);
    const inEffect = present.find((had) => had.name === name);
    const isImported = isNamed
      ? inEffect?.path === path && !inEffect.isConditional
      : certain.some((had) => had.path === path);
    const isLocal = defined.includes(name) && segments[0] === 'crate' && segments.at(-2) === moduleName(module);
    const glob = [...segments.slice(0, -1), '*'].join('::');
    if (isImported || isLocal || (!taken.has(name) && certain.some((had) => had.path === glob))) continue;

    // A glob may already bring in another item of this name, which a new import would hide.
    const mayHide = hasGlob && (hasChildFiles || new RegExp(`(?<![\\w:.])${name}\\b`).test(module.text));
    if (!taken.has(name) && !mayHide) missing.push(path);
    else if (isNamed) parts = qualified;
    else missing.push(`${path} as _`);
    taken.add(name);
  }
  return { parts, imports: missing.sort() };
}

/** The edits that add `use` lines to the module around a place, in the order of the text. */
export function useLines(paths: string[], place: SyntaxNode): OffsetEdit[] {
  if (paths.length === 0) return [];
  const module = moduleAround(place);
  const statements = module.children.filter((child) => child.is('use_declaration') && !child.hasError);
  const edits = statements.length > 0 ? paths.map((path) => among(statements, path)) : [atStart(module, paths)];
  const lineEnd = /\r?\n/.exec(place.file.text)?.[0] ?? '\n';
  return edits
    .map(({ offset, text }) => ({ start: offset, end: offset, text: text.replaceAll('\n', lineEnd) }))
    .sort((a, b) => a.start - b.start);
}

/** The search writes `till::pay(..)` for a function of the workspace. Within `till` it is just `pay(..)`. */
function withoutOwnModule({ parts, imports }: Insertion, place: SyntaxNode): Insertion {
  const module = moduleAround(place);
  const name = moduleName(module);
  const own = imports.find((path) => path.startsWith('crate::') && path.endsWith(`::${name}`));
  if (!own && name !== 'crate') return { parts, imports };
  const isVisible = (item: string): boolean =>
    module.children.some((child) => child.is('function_item') && child.child('name')?.text === item) &&
    !variablesAt(place).some((variable) => variable.name === item);
  const mention = new RegExp(`(?<![\\w:])${name}::(\\w+)`, 'g');
  const short = parts.map((part) =>
    typeof part === 'string' ? part.replace(mention, (path, item: string) => (isVisible(item) ? item : path)) : part,
  );
  const isStillNeeded = short.some((part) => typeof part === 'string' && part.search(mention) >= 0);
  return { parts: short, imports: imports.filter((path) => path !== own || isStillNeeded) };
}

/** Writes `path` for each `name` that starts a path. */
function qualify(code: string, name: string, path: string): string {
  return lex(code).reduceRight(
    (text, token, index, tokens) =>
      token.text === name && !['::', '.'].includes(tokens[index - 1]?.text)
        ? text.slice(0, token.start) + path + text.slice(token.end)
        : text,
    code,
  );
}

/** `crate` for a crate's root. */
function moduleName(module: SyntaxNode): string | undefined {
  if (module.parent) return module.parent.child('name')?.text;
  const { name, dir } = parse(module.file.path ?? 'lib.rs');
  if (name === 'mod') return basename(dir);
  const isTarget = ['bin', 'examples', 'tests', 'benches'].includes(basename(dir)) && basename(dirname(dir)) !== 'src';
  return ['lib', 'main'].includes(name) || basename(dir) === 'bin' || isTarget ? 'crate' : name;
}

function among(statements: SyntaxNode[], path: string): { offset: number; text: string } {
  const pathOf = (statement: SyntaxNode): string => readUse(statement)[0]?.path ?? '';
  const related = statements.filter((statement) => pathOf(statement).split('::')[0] === path.split('::')[0]);
  const group = related.length > 0 ? related : statements;
  const previous = group.findLast((statement) => pathOf(statement) < path);
  const { start, end, file } = previous ?? group[0];
  const indent = indentAt(file.text, start);
  // An attribute or a doc comment belongs to the statement after it, so no line may come between them.
  const isDocumented = /(\/\/\/.*|\*\/)\s*$/.test(file.text.slice(Math.max(0, start - 500), start));
  if (!previous && attributesOf(group[0]).length === 0 && !isDocumented)
    return { offset: start, text: `use ${path};\n${indent}` };
  const comment = /^[ \t]*\/\/(?!\/)[^\r\n]*/.exec(file.text.slice(end))?.[0] ?? '';
  return { offset: end + comment.length, text: `\n${indent}use ${path};` };
}

/** A module's first `use` lines follow its inner attributes and docs, and its file's opening comment. */
function atStart(module: SyntaxNode, paths: string[]): { offset: number; text: string } {
  const { text } = module.file;
  const first = module.children.findIndex((child) => !child.is('{', 'inner_attribute_item', 'shebang'));
  const fileStart = text.startsWith('\uFEFF') ? 1 : 0;
  const before = module.children[first - 1] as SyntaxNode | undefined;
  const gapStart = before ? before.start + before.text.trimEnd().length : fileStart;
  const gap = text.slice(gapStart, module.children[first]?.start);
  const lastOfHeader = lex(gap).findLast(
    (comment) =>
      /^\/[/*]!/.test(comment.text) ||
      (!/^\/(\/\/|\*\*)/.test(comment.text) && /^\s*\n\s*\n/.test(gap.slice(comment.end))),
  );
  const offset = gapStart + (lastOfHeader?.end ?? 0);
  const indent = module.parent ? indentAt(text, module.children[first]?.start ?? offset) : '';
  const lines = paths.map((path) => `${indent}use ${path};`).join('\n');
  if (offset === fileStart) return { offset, text: `${lines}\n\n` };
  const isSetOff = /^[ \t]*\r?\n[ \t]*\r?\n/.test(text.slice(offset));
  return { offset, text: `${text[offset - 1] === '{' ? '\n' : '\n\n'}${lines}${isSetOff ? '' : '\n'}` };
}

function indentAt(text: string, offset: number): string {
  return /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', offset - 1) + 1, offset))?.[0] ?? '';
}
