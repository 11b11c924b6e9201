// What it costs to turn a corpus's JSON into segments, beside a bare JSON.parse of the same files.
import { constants } from 'node:buffer';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { BENCH_FOLDER, bytesIn, docsOf, filesIn } from './corpus';
import { progress, sum } from './report';

export interface ProbeResult {
  millis: number;
  searchBytes: number;
  items: number;
  peakBytes: number;
}

export interface IndexingFigures {
  jsonBytes: number;
  items: number;
  /** Of the segments, without full doc text. */
  searchBytes: number;
  buildMillis: number;
  /** For the files that JSON.parse can take. */
  comparable: { parseMillis: number; buildMillis: number };
  /** The files that it cannot. */
  oversized: (ProbeResult & { file: string })[];
}

/** As in the product, smaller files share a process, whose compiled code the later ones find warm. */
const OWN_PROCESS_BYTES = 20 * 2 ** 20;

export async function measureIndexing(corpus: string): Promise<IndexingFigures> {
  const folder = await docsOf(corpus, 'json');
  progress(`Timing the indexer on ${corpus}`);
  const probeBundle = join(BENCH_FOLDER, 'index-probe.js');
  buildSync({ entryPoints: [join(__dirname, 'index-probe.ts')], outfile: probeBundle, bundle: true, platform: 'node' });
  const probe = (work: 'parse' | 'build', files: string[]): ProbeResult => {
    const args = ['--max-old-space-size=8192', probeBundle, work, join(folder, '../..'), ...files];
    // The larger heap is for JSON.parse alone.
    return JSON.parse(
      execFileSync(process.execPath, args.slice(work === 'parse' ? 0 : 1), { encoding: 'utf8' }),
    ) as ProbeResult;
  };

  const files = filesIn(folder);
  const large = files.filter((file) => bytesIn([file]) > OWN_PROCESS_BYTES);
  const batches = [files.filter((file) => !large.includes(file)), ...large.map((file) => [file])];
  const runs = batches.map((batch) => {
    const fits = batch.every((file) => bytesIn([file]) <= constants.MAX_STRING_LENGTH);
    return { file: batch[0], built: probe('build', batch), parsed: fits ? probe('parse', batch) : undefined };
  });
  return {
    jsonBytes: bytesIn(files),
    items: sum(runs.map(({ built }) => built.items)),
    searchBytes: sum(runs.map(({ built }) => built.searchBytes)),
    buildMillis: sum(runs.map(({ built }) => built.millis)),
    comparable: {
      parseMillis: sum(runs.map(({ parsed }) => parsed?.millis ?? 0)),
      buildMillis: sum(runs.map(({ built, parsed }) => (parsed ? built.millis : 0))),
    },
    oversized: runs.flatMap(({ file, built, parsed }) => (parsed ? [] : [{ ...built, file }])),
  };
}
