// `npm run fit` fits the ranking's weights to what the authors of published crates wrote, and reports on the
// crates that it held out. `npm run usage` makes the tasks. It starts from `start.json` each time, so it is repeatable.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { isCompiled } from '../usage/compile';
import { readCorpus } from '../usage/corpus';
import type { Example } from './collect';
import { accuracy, fitCeiling, fitWeights, type Weights } from './model';

interface WeightsFile {
  confidence: { noAnswer: number; leastShown: number; ceiling: number };
  weights: Weights;
}

const WEIGHTS_FILE = join(__dirname, '../../server/ranking/weights.json');
/** The weights steer the search, so each round finds other rivals to learn from. */
const ROUNDS = 2;
const FIRST_CEILING = 18;

if (!readCorpus().some(isCompiled)) {
  console.error('The corpus is not compiled. Run: npm run usage');
  process.exit(2);
}
const original = readFileSync(WEIGHTS_FILE, 'utf8');
const file = JSON.parse(original) as WeightsFile;
/** Only these are fitted. The tasks say nothing of the other features, such as the words or the open file. */
const start = JSON.parse(readFileSync(join(__dirname, 'start.json'), 'utf8')) as Weights;
const { leastShown } = file.confidence;

try {
  let weights: Weights = { ...file.weights, ...start };
  let examples: Example[] = [];
  for (let round = 1; round <= ROUNDS; round++) {
    // Rows that would be hidden are rivals too.
    write(weights, { leastShown: leastShown / 2, ceiling: FIRST_CEILING });
    examples = collect();
    weights = fitWeights(
      examples.filter(({ isHeldOut }) => !isHeldOut),
      { ...weights, ...start },
      Object.keys(start),
    );
    for (const isHeldOut of [false, true]) {
      const part = examples.filter((example) => example.isHeldOut === isHeldOut);
      console.log(`Round ${round}, ${isHeldOut ? 'held-out' : 'fitted'} crates: ${accuracy(part, weights)}`);
    }
  }
  write(weights, {
    leastShown,
    ceiling: fitCeiling(
      examples.filter(({ isHeldOut }) => !isHeldOut),
      weights,
    ),
  });
} catch (error) {
  writeFileSync(WEIGHTS_FILE, original);
  throw error;
}

function write({ noAnswer, ...weights }: Weights, limits: { leastShown: number; ceiling: number }): void {
  const rounded = (_: string, value: unknown): unknown =>
    typeof value === 'number' ? Number(value.toPrecision(3)) : value;
  writeFileSync(WEIGHTS_FILE, `${JSON.stringify({ confidence: { noAnswer, ...limits }, weights }, rounded, 2)}\n`);
}

/** In a process of its own, which reads the weights anew. */
function collect(): Example[] {
  const args = [...process.execArgv, join(__dirname, 'collect.ts')];
  return JSON.parse(
    execFileSync(process.execPath, args, {
      encoding: 'utf8',
      maxBuffer: 2 ** 30,
      stdio: ['ignore', 'pipe', 'inherit'],
    }),
  ) as Example[];
}
