// `npm run fit:doubt` fits the weights that tell nonsense to the rows of labels.tsv, and rewrites doubt.json. It reports
// on each fifth of the queries with weights that were fitted to the other four.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashText } from '../../server/index/hash';
import { type Label, type LabelledRow, labelledRows } from './labelled-rows';
import { fitModel, logOdds, type Model, type Sample } from './logistic';

const DOUBT_FILE = join(__dirname, '../../server/ranking/doubt.json');
/**
 * What it costs to be wrong about a row. To show nonsense is three times as bad as to hold back a right answer, which is
 * still one key away. Authors' rows are few, and weigh more to make up for it.
 */
const STAKES: Record<Label, number> = { nonsense: 1, written: 2.5, right: 1 / 3, reasonable: 0.1 };
/** A row is held back if nonsense has more than this share of its stakes. */
const CHOSEN_SHARE = 0.5;
const REPORTED_SHARES = [1, 0.5, 0.4, 0.3, 0.25];
const GROUPS = 5;
/** This feature is counted only after the rows are judged. */
const COUNTED_LATER = 'repeat';

const toLogOdds = (share: number): number => Math.log(share / (1 - share));
const prefixed = (prefix: string, amounts: Record<string, number>): [string, number][] =>
  Object.entries(amounts).map(([name, amount]) => [prefix + name, amount]);

function sampleOf({ features, signs, label }: LabelledRow): Sample {
  const amounts = [...prefixed('feature:', features), ...prefixed('sign:', signs)];
  const known = amounts.filter(([name]) => name !== `feature:${COUNTED_LATER}`);
  return { amounts: Object.fromEntries(known), isPositive: label === 'nonsense', weight: STAKES[label] };
}

/** Queries that differ only in their words are in one group. */
const groupOf = ({ query }: LabelledRow): number => (hashText(query.split('//')[0].trim()) >>> 8) % GROUPS;

function report(rows: LabelledRow[]): void {
  const models = Array.from({ length: GROUPS }, (_, group) =>
    fitModel(rows.filter((row) => groupOf(row) !== group).map(sampleOf)),
  );
  const percent = (part: LabelledRow[], label: Label, whole = part): string =>
    `${((100 * part.filter((row) => row.label === label).length) / whole.length).toFixed(1)}%`;
  const firstRows = (part: LabelledRow[]): LabelledRow[] =>
    part.filter(({ query }, at) => query !== part[at - 1]?.query);
  const rightFirst = rows.filter(({ rank, label, isMined }) => !isMined && rank === 0 && label === 'right');
  const written = rows.filter(({ label }) => label === 'written');
  const table = REPORTED_SHARES.map((share) => {
    const kept = new Set(
      rows.filter((row) => row.isPromised || logOdds(models[groupOf(row)], sampleOf(row).amounts) <= toLogOdds(share)),
    );
    const shown = [...kept].filter(({ isMined }) => !isMined);
    const lost = rows.filter((row) => !kept.has(row));
    return {
      share,
      rows: shown.length,
      nonsense: percent(shown, 'nonsense'),
      'nonsense first': percent(firstRows(shown), 'nonsense'),
      'right first rows held back': percent(
        rightFirst.filter((row) => !kept.has(row)),
        'right',
        rightFirst,
      ),
      "authors' rows held back": percent(lost, 'written', written),
    };
  });
  console.table(table);
}

function write({ bias, weights }: Model): void {
  const withPrefix = (prefix: string): Record<string, number> =>
    Object.fromEntries(
      Object.entries(weights).flatMap(([name, weight]) =>
        name.startsWith(prefix) ? [[name.slice(prefix.length), weight]] : [],
      ),
    );
  const file = { limit: toLogOdds(CHOSEN_SHARE) - bias, features: withPrefix('feature:'), signs: withPrefix('sign:') };
  const rounded = (_: string, value: unknown): unknown => (typeof value === 'number' ? +value.toFixed(3) : value);
  writeFileSync(DOUBT_FILE, `${JSON.stringify(file, rounded, 2)}\n`);
}

const rows = labelledRows();
report(rows);
write(fitModel(rows.map(sampleOf)));
