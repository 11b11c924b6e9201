// `npm run usage` compiles the corpus, counts it, and writes the table of usage counts.
// With --no-compile it counts only the crates that are compiled already. See docs/usage-counts.md.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { compileCorpus, isCompiled } from './compile';
import { readCorpus } from './corpus';
import { studyCorpus } from './findings';
import { buildTable } from './table';

const TABLE_FILE = join(__dirname, '../../server/index/usage-counts.json');

const { values } = parseArgs({ options: { 'no-compile': { type: 'boolean' } } });
const corpus = readCorpus();
if (!values['no-compile']) compileCorpus(corpus);
const missing = corpus.filter((crate) => !isCompiled(crate));
if (missing.length && !values['no-compile'])
  throw new Error(`These crates did not compile: ${missing.map(({ name }) => name).join(', ')}`);

const found = studyCorpus(corpus);
const table = buildTable(found);
writeFileSync(TABLE_FILE, `${JSON.stringify(table, null, 2)}\n`);
console.error(`Wrote ${table.rows.length} rows from ${found.length} of ${corpus.length} crates to ${TABLE_FILE}`);
