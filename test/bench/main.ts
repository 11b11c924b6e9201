// `npm run bench`: our search beside rustdoc's, with the Rust toolchain on PATH. See `npm run bench -- --help`.
import { availableParallelism, cpus, totalmem } from 'node:os';
import { Command, InvalidArgumentError, Option } from 'commander';
import { measureCodeActions } from './code-actions';
import { compileCalls, type CompileOptions } from './compiles/main';
import { BENCH_FOLDER, docsOf, RUST_VERSION } from './corpus';
import { type FixOptions, measureFixes } from './fixes';
import type { QueryOptions } from './latency';
import { measureServer } from './live';
import { compareResults, type ParityOptions } from './parity';
import { QueryWriter } from './queries';
import { sampleOf } from './sample';
import { measureCorpus, printScaling, type SpeedOptions } from './speed';
import { scoreTasks } from './tasks';
import { measureWaiting, type WaitingOptions } from './waiting';

const SPEED_CORPORA = ['std', 'ripgrep', 'sqlx', 'cortex-m'];
const FIX_CORPORA = ['fs_extra', 'configparser', 'mustache'];
const PARITY_CORPORA = ['std', 'tokio', 'serde_json', 'itertools', 'nom'];

const seedOption = new Option('--seed <n>', 'seed of the generated queries').argParser(wholeNumber).default(1);
const countOption = new Option('--count <n>', 'signature queries to generate').argParser(wholeNumber).default(200);
const typingOption = new Option('--typing-seconds <n>', 'time for each set of prefixes')
  .argParser(wholeNumber)
  .default(30);

const program = new Command('npm run bench --')
  .description(`Prints Markdown tables. Corpora are built once, in ${BENCH_FOLDER} (RUST_TYPE_SEARCH_BENCH).`)
  .enablePositionalOptions();

program
  .command('speed', { isDefault: true })
  .description('speed, memory and size on each corpus; with none named, the server too')
  .argument('[corpus...]', SPEED_CORPORA.join(', '))
  .addOption(seedOption)
  .addOption(countOption)
  .addOption(typingOption)
  .option('--with-std', "search std too on our side, which rustdoc's cannot")
  .option('--no-peer', "leave rustdoc's side out")
  .action(async (corpora: string[], options: SpeedOptions) => {
    printMachine();
    for (const corpus of corpora.length > 0 ? corpora : SPEED_CORPORA) await measureCorpus(corpus, options);
    if (corpora.length === 0) await measureServer('sqlx', options);
  });

program
  .command('server')
  .description('the language server: searching while indexing, cancelling, following an edit')
  .argument('[corpus]', 'what it indexes', 'sqlx')
  .addOption(seedOption)
  .addOption(countOption)
  .action((corpus: string, options: QueryOptions) => measureServer(corpus, options));

program
  .command('waiting')
  .description("the time until a project's index is ready, cold and after an edit, beside `cargo check`")
  .argument('<project>', 'the folder of a Cargo workspace, which is copied')
  .option('--runs <n>', 'cold runs to take the middle of', wholeNumber, 3)
  .option('--edit <file>', 'the file to edit (default: src/lib.rs or src/main.rs)')
  .action((project: string, options: WaitingOptions) => (printMachine(), measureWaiting(project, options)));

program
  .command('giant')
  .description('over a million items, and a tenth of that; building them takes 15 minutes and 2 GB of disk')
  .addOption(seedOption)
  .addOption(countOption)
  .addOption(typingOption)
  .option('--peer', "rustdoc's side too, if its HTML builds in half an hour", false)
  .action(async (options: SpeedOptions) => {
    printMachine();
    const tenth = await measureCorpus('tenth', { ...options, withStd: true });
    printScaling(tenth, await measureCorpus('giant', { ...options, withStd: true }));
  });

program
  .command('tasks')
  .description('how near the top the wanted item is, for the tasks in test/bench/tasks')
  .option('--misses', 'list the tuning tasks whose answer is not first')
  .action(({ misses = false }) => scoreTasks(misses as boolean));

program
  .command('compiles')
  .description("whether the proposed calls compile inside a project, for given queries and ones over its crates' types")
  .argument('<project>', 'the folder of a Cargo workspace, whose first crate gets the calls in a copy')
  .option('--queries <file>', 'one query a line, or a table with tabs that has them in a column')
  .addOption(seedOption)
  .addOption(countOption)
  .option('--top <n>', 'rows to check for each query', wholeNumber, 5)
  .option('--failures <file>', 'write the calls that do not compile, grouped by cause')
  .action((project: string, options: CompileOptions) => compileCalls(project, options));

program
  .command('fixes')
  .description("published crates, broken and then mended by us, by rustc's help and by rust-analyzer")
  .argument('[corpus...]', 'a published package', FIX_CORPORA)
  .addOption(seedOption)
  .option('--misses', 'list the edits that do not restore the original')
  .action((corpora: string[], options: FixOptions) => measureFixes(corpora, options));

program
  .command('code-actions')
  .description('how long code actions take in a long file')
  .argument('[project]', 'a Cargo workspace; by default, one with the six crates of the tasks')
  .action((project: string | undefined) => {
    printMachine();
    return measureCodeActions(project);
  });

program
  .command('parity')
  .description("recall and precision against rustdoc's results")
  .argument('[corpus...]', 'std, or a corpus of one crate', PARITY_CORPORA)
  .option('--seeds <list>', 'seeds of the generated queries', (list) => list.split(',').map(wholeNumber), [1, 2, 3])
  .addOption(countOption)
  .option('--misses', 'list the differences')
  .action((corpora: string[], options: ParityOptions) => compareResults(corpora, options));

program
  .command('queries')
  .description("print a corpus's generated queries, and on stderr the folder of its JSON")
  .argument('<corpus>')
  .addOption(seedOption)
  .addOption(countOption)
  .option('--names', 'names in place of signatures')
  .action(async (corpus: string, { seed, count, names }: QueryOptions & { names?: boolean }) => {
    const writer = new QueryWriter(await sampleOf(corpus), seed);
    console.log((names ? writer.names(count) : writer.signatures(count)).join('\n'));
    console.error(await docsOf(corpus, 'json'));
  });

function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It must be a whole number.');
  return Number(text);
}

function printMachine(): void {
  const hardware = `${cpus()[0]?.model}, ${availableParallelism()} cores, ${Math.round(totalmem() / 2 ** 30)} GB`;
  console.log(`${hardware}; ${process.platform}, Node ${process.versions.node}, Rust ${RUST_VERSION}.\n`);
}

program.parseAsync().catch((error: Error) => {
  console.error(error.message);
  process.exit(1);
});
