// Suggestions as plain text, for a terminal and for coding agents.
import type { SuggestedPlace } from '../server/protocol';

export function placeText({ location, replaces, query, suggestions }: SuggestedPlace): string {
  const oneLine = (code: string): string => code.replace(/\s*\n\s*/g, ' ');
  const rows = suggestions.map(({ code, imports, confident, compiles, error }) => {
    const notes = [
      confident && 'confident',
      !compiles && (error ? `does not compile yet: ${error}` : 'not fully checked'),
      ...imports.map((path) => `use ${path};`),
    ];
    return [`  - ${oneLine(code)}`, notes.filter(Boolean).join(', ')].filter(Boolean).join('  // ');
  });
  const heading = `${location.file}:${location.line}:${location.column}: \`${oneLine(replaces)}\`, ${query}`;
  return [heading, ...(rows.length > 0 ? rows : ['  Nothing was found that compiles here.'])].join('\n');
}

/** What a reader of the places should also know; empty if nothing. */
export function remainderText(placeCount: number, otherErrors: string[]): string {
  if (otherErrors.length > 0) return ['These errors have no suggestions:', ...otherErrors].join('\n  ');
  return placeCount === 0 ? 'There is no type error or hole.' : '';
}
