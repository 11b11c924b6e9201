// The line of links that a hover gains, as Markdown in which the file's text stays text.
import type { Place, Subject } from '../../server/protocol';
import { Command } from '../commands';

const MAX_LABEL_LENGTH = 60;

/** `canAsk`: rust-analyzer runs, and can be asked after the click for what the file does not say. */
export function hoverLine(subject: Subject, place: Place, canAsk: boolean): string | null {
  const { kind, query, input, part, implementors } = subject;
  if (query === null && !canAsk) return null;
  const label = query === null ? '' : `${code(query)}: `;
  if (kind === 'function') return `$(search) ${link('similar signatures', Command.searchFrom, place)}`;
  if (kind !== 'type') {
    const links = [
      link('what takes it', Command.searchFrom, place),
      link('convert to…', Command.searchFrom, place, true),
    ];
    return `$(search) ${label}${links.join(' · ')}`;
  }

  const links = [
    link('take it', Command.search, `${input} ->`),
    link('return it', Command.search, `-> ${query}`),
    link('convert to…', Command.search, `${input} -> `),
  ];
  if (part) links.push(link(`only ${code(part)}`, Command.search, part));
  if (implementors) links.push(link('implementors', Command.search, implementors));
  return `$(search) ${label}functions that ${links.join(' · ')}`;
}

function link(label: string, command: string, ...args: unknown[]): string {
  // The editor decodes a link's query twice, so a percent sign is spelt in JSON's way.
  const json = JSON.stringify(args).replaceAll('%', '\\u0025');
  const encoded = encodeURIComponent(json).replaceAll('(', '%28').replaceAll(')', '%29');
  return `[${label}](command:${command}?${encoded})`;
}

/** A type without its paths, as inline code. */
function code(type: string): string {
  const characters = [...type.replace(/\b(?:[a-z_][a-z\d_]*::)+/g, '').replace(/[`$\s]+/g, ' ')];
  return `\`${characters.slice(0, MAX_LABEL_LENGTH).join('')}${characters.length > MAX_LABEL_LENGTH ? '…' : ''}\``;
}
