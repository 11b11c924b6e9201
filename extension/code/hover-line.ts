// The line of links that a hover gains, as Markdown in which the file's text stays text.
import { Command } from '../commands';
import type { RustSource } from '../rust/source';
import { typesAt } from '../rust/type-at';
import { asInput, signatureQuery, typeQuery } from '../rust/type-query';

const MAX_LABEL_LENGTH = 60;

/** `canDescribeCalls`: rust-analyzer runs, and can be asked for a called function's signature after the click. */
export function hoverLine(source: RustSource, index: number, canDescribeCalls: boolean, uri: string): string | null {
  const [whole, part] = typesAt(source, index);
  if (whole) {
    const query = typeQuery(source, whole);
    // A lone variable fits everything.
    if (/^(&(mut )?)?(\p{Lu}|_)$/u.test(query)) return null;
    const links = [
      link('take it', Command.search, `${asInput(query)} ->`),
      link('return it', Command.search, `-> ${query}`),
      link('convert to…', Command.search, `${asInput(query)} -> `),
    ];
    const partQuery = part ? typeQuery(source, part) : '';
    if (partQuery.length > 1) links.push(link(`only ${code(source.print(part))}`, Command.search, partQuery));
    return `$(search) ${code(query.replace(/\b(?:[a-z_][a-z\d_]*::)+/g, ''))}: functions that ${links.join(' · ')}`;
  }

  const query = similarQuery(source, index);
  if (query) return `$(search) ${link('similar signatures', Command.search, query)}`;
  if (!canDescribeCalls || !isCall(source, index)) return null;
  return `$(search) ${link('similar signatures', Command.searchSimilar, uri, source.tokens[index].start)}`;
}

/** The query for a function's name where it is defined, or where a function defined once in this file is called. */
export function similarQuery(source: RustSource, index: number): string | null {
  if (source.isName(index) && source.at(index - 1) === 'fn') return signatureQuery(source, index);
  if (!isCall(source, index) || ['.', '::'].includes(source.at(index - 1))) return null;
  const definitions = source.tokens.flatMap(({ text }, at) =>
    text === source.at(index) && source.at(at - 1) === 'fn' && source.parent(at) < 0 ? [at] : [],
  );
  return definitions.length === 1 ? signatureQuery(source, definitions[0]) : null;
}

function isCall(source: RustSource, index: number): boolean {
  const isCalled = source.at(index + 1) === '(' || (source.at(index + 1) === '::' && source.at(index + 2) === '<');
  return isCalled && source.isName(index) && !/^\p{Lu}/u.test(source.at(index)) && !source.isInAttribute(index);
}

function link(label: string, command: string, ...args: unknown[]): string {
  // The editor decodes a link's query twice, so a percent sign is spelt in JSON's way.
  const json = JSON.stringify(args).replaceAll('%', '\\u0025');
  const encoded = encodeURIComponent(json).replaceAll('(', '%28').replaceAll(')', '%29');
  return `[${label}](command:${command}?${encoded})`;
}

function code(text: string): string {
  const characters = [...text.replace(/[`$\s]+/g, ' ')];
  return `\`${characters.slice(0, MAX_LABEL_LENGTH).join('')}${characters.length > MAX_LABEL_LENGTH ? '…' : ''}\``;
}
