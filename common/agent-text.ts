// Answers as compact plain text, for coding agents: the MCP server's tools and the editor's language-model tool.
import type { IndexStatus, ItemDetails, SearchAnswer, SearchResult } from '../server/protocol';
import { codeOf, isLanguageOnly } from './expression';
import {
  ambiguityText,
  implPaths,
  BLANKET_TITLE,
  startsBlanketImpls,
  cautionsOf,
  cutShortText,
  importsText,
  LIST_TITLES,
  needsText,
  problemText,
} from './wording';

export const DEFAULT_AGENT_LIMIT = 5;
export const MAX_AGENT_LIMIT = 50;
const MAX_DOCS_LENGTH = 6000;
const MAX_SPELLINGS = 2;
const MAX_CRATES_NAMED = 3;

/** Throws if the query is bad, since an agent would take results for a part of it as results for all of it. */
export function answerText(answer: SearchAnswer): string {
  const { results, counts } = answer;
  if (answer.error) throw new Error(`Bad query. ${problemText(answer)}`);
  const rows = results.flatMap((result, at) => {
    const list = result.match as keyof typeof LIST_TITLES;
    const startsList = counts && list in LIST_TITLES && list !== results[at - 1]?.match;
    return [
      startsList && `${LIST_TITLES[list]}:`,
      startsBlanketImpls(results, at) && `${BLANKET_TITLE}:`,
      resultText(result),
    ];
  });
  return lines([
    ...answer.corrections.map(({ typed, used }) => `There is no ${typed}; searched for ${used}.`),
    ...(answer.ambiguous ?? []).map(
      (name) => `${ambiguityText(name)}. Write the path for another: ${name.others.map((o) => o.reason).join(', ')}`,
    ),
    answer.note ?? (results.length === 0 && 'Nothing found.'),
    ...rows,
    ...answer.suggestions.map(({ query, reason }) => `Try: ${query}  (${reason})`),
    cutShortText(answer),
  ]);
}

export function detailsText({ item, docs }: ItemDetails): string {
  const { path, kind, crate, trait, signature, location, docsUrl } = item;
  const isCut = docs.length > MAX_DOCS_LENGTH;
  return lines([
    `${path} (${[`${kind} in ${crate}`, ...(trait ? [`impl ${trait}`] : []), ...cautionsOf(item)].join(', ')})`,
    signature,
    location && `Source: ${location.file}:${location.line}`,
    docsUrl && `Web: ${docsUrl}`,
    `\n${docs.slice(0, MAX_DOCS_LENGTH).trim() || 'No documentation.'}`,
    isCut && `[Cut after ${MAX_DOCS_LENGTH} of ${docs.length} characters.]`,
  ]);
}

/** What the index lacks just now, so that an agent does not take a missing result for a missing API. */
export function indexCaveats({ busy, done, total, crates, problems }: IndexStatus): string[] {
  const searchable = crates.filter(({ items }) => items !== undefined);
  const hasOnlyStd = searchable.length > 0 && searchable.every(({ scope }) => scope === 'std');
  const progress = hasOnlyStd ? 'only std was searched' : `${done} of ${total} crates are up to date`;
  const troubled = crates.filter(({ state }) => state === 'stale' || state === 'failed');
  const unnamed = troubled.length - MAX_CRATES_NAMED;
  return [
    ...(busy ? [`The project is still being indexed: ${progress}. Ask again shortly.`] : []),
    ...problems.map(({ message, remedy }) => (remedy ? `${message} Run: ${remedy}` : message)),
    ...troubled.slice(0, MAX_CRATES_NAMED).map(({ name, state, reason }) => {
      return `${name} ${state === 'stale' ? 'is searched as it last compiled' : 'cannot be searched'}: ${reason}`;
    }),
    ...(unnamed > 0 ? [`Other crates that could not be indexed: ${unnamed}.`] : []),
  ];
}

export function withCaveats(text: string, caveats: string[]): string {
  return lines([...caveats.map((caveat) => `Note: ${caveat}`), text]);
}

function resultText(result: SearchResult): string {
  const { path, signature, summary, steps, spellings = [] } = result;
  const cautions = [...(result.match === 'partial' ? ['partial match'] : []), ...cautionsOf(result)];
  const marks = cautions.length > 0 ? `  [${cautions.join(', ')}]` : '';
  if (result.match === 'impl')
    return `- ${signature}${marks}  // ${[implPaths(result), result.reason].filter(Boolean).join(', ')}`;
  const code = codeOf(result);
  const item = `${path}: ${signature}`;
  const details = [
    code && importsText(result),
    needsText(result),
    code && !isLanguageOnly(result) && (steps ? `calls ${steps.map((step) => step.path).join(', ')}` : item),
    !steps && !isLanguageOnly(result) && summary,
    ...spellings.slice(0, MAX_SPELLINGS).map((other) => `or ${other.call}  ${importsText(other)}`.trim()),
  ];
  return lines([`- ${code ?? item}${marks}`, ...details.map((detail) => detail && `  ${detail}`)]);
}

function lines(parts: (string | false | null | undefined)[]): string {
  return parts.filter(Boolean).join('\n');
}
