// Whether we find what rustdoc finds (recall) and, as written, nothing else (precision), on generated queries.
import { docsOf } from './corpus';
import { QueryWriter } from './queries';
import { percent, printTable, progress, sum } from './report';
import { sampleOf } from './sample';
import { cacheOf, fillCache, ours, peer, type Row, Searcher } from './searcher';

export interface ParityOptions {
  seeds: number[];
  count: number;
  misses?: boolean;
}

/** A query counts only if rustdoc's list is this short, and so surely whole. */
const LONGEST_LIST = 100;
const OUR_LIMIT = 5000;

export async function compareResults(corpora: string[], { seeds, count, misses }: ParityOptions): Promise<void> {
  const rows: string[][] = [];
  const differences: string[][] = [];
  for (const corpus of corpora) {
    progress(`Comparing results on ${corpus}`);
    // A crate's search page knows std's types, and lists none of its items.
    const sources =
      corpus === 'std' ? ['--no-project'] : ['--no-project', '--rustdoc-json', await docsOf(corpus, 'json')];
    const flags = [...sources, '--limit', String(OUR_LIMIT), ...(corpus === 'std' ? [] : ['--crate', corpus])];
    fillCache(cacheOf('std'), sources);
    const asWritten = new Searcher(ours(cacheOf('std'), [...flags, '--as-written']));
    const adapting = new Searcher(ours(cacheOf('std'), flags));
    const rustdoc = new Searcher(await peer(corpus, LONGEST_LIST + 1));

    for (const seed of seeds) {
      const shares: Record<string, number[]> = { missing: [], extra: [], 'missing by default': [] };
      for (const query of new QueryWriter(await sampleOf(corpus), seed).signatures(count)) {
        const { results: theirs, error, timedOut } = await rustdoc.ask(query);
        if (error || timedOut || theirs.length > LONGEST_LIST) continue;
        const compare = (fault: string, listed: Row[], isKnown: (row: Row) => boolean): void => {
          const strays = listed.filter((row) => !isKnown(row)).map(({ path }) => path);
          if (listed.length > 0) shares[fault].push(1 - strays.length / listed.length);
          if (strays.length > 0) differences.push([corpus, fault, `\`${query}\``, strays.slice(0, 3).join(', ')]);
        };
        const written = (await asWritten.ask(query)).results;
        const adapted = (await adapting.ask(query)).results;
        compare('missing', theirs, (row) => written.some((own) => isSameItem(row, own)));
        compare('extra', written, (own) => theirs.some((row) => isSameItem(row, own)));
        compare('missing by default', theirs, (row) => adapted.some((own) => isSameItem(row, own)));
      }
      const means = Object.values(shares).map((each) => percent(sum(each) / each.length));
      rows.push([corpus, String(seed), String(shares.missing.length), ...means]);
    }
    for (const searcher of [asWritten, adapting, rustdoc]) searcher.stop();
  }
  const headings = ['Corpus', 'Seed', 'Queries', 'Recall, as written', 'Precision, as written', 'Recall, by default'];
  printTable('Parity with rustdoc', headings, rows);
  if (misses) printTable('Differences', ['Corpus', 'Fault', 'Query', 'Items'], differences);
}

/** The two may show different re-exports, so only the name and a member's type or trait are compared. */
function isSameItem(theirs: Row, own: Row): boolean {
  const [theirName, ...theirOwners] = namesOf(theirs);
  const [ownName, ...ownOwners] = namesOf(own);
  return theirName === ownName && (!theirs.isMember || theirOwners.some((owner) => ownOwners.includes(owner)));
}

function namesOf({ path, trait }: Row): string[] {
  return [...path.split('::').slice(-2).reverse(), ...(trait?.split('::').slice(-1) ?? [])];
}
