// The command line's entry point: reads the arguments, and runs a command.
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { version } from '../../package.json';
import { keepHeapSmall } from '../heap';
import type * as Mcp from '../mcp/server';
import { ExitStatus, index, type ProjectOptions, search, type SearchOptions, sourcesOf } from './commands';
import { suggest } from './suggest';

/** No argument can hold a NUL. Put before a query that starts with `->`, it keeps that from being read as an option. */
const SHIELD = '\0';

const program = new Command('rust-type-search')
  .description('Find Rust functions by type, across your workspace, its dependencies and std.')
  .version(version)
  .showHelpAfterError('(add --help for the usage)')
  .exitOverride();

const searchCommand = program
  .command('search')
  .description('search by signature or by name')
  .argument('[query]', "such as '&str -> Vec<char>'; without one, each line of the input is a query")
  .option('--crate <name>', 'list items of this crate only')
  .option('--as-written', 'match signatures as rustdoc does, with no conversions or chains')
  .option('--limit <n>', 'results to list (default: 10, or 50 with --json)', positiveInteger)
  .option('--explain', 'say why each result ranks where it does')
  .option('--json', 'write one line of JSON for each query');
withProjectOptions(searchCommand).action(async (query: string | undefined, options: SearchOptions) => {
  process.exitCode = await search(query?.replace(SHIELD, ''), options, __dirname);
});

const indexCommand = program.command('index').description('build or refresh the index, and report each crate');
withProjectOptions(indexCommand)
  .option('--json', 'write the report as one line of JSON')
  .action(async (options: ProjectOptions) => {
    process.exitCode = await index(options, __dirname);
  });

program
  .command('lsp')
  .description('run the language server on stdio')
  // Editors pass these to every server.
  .addOption(new Option('--stdio').hideHelp())
  .addOption(new Option('--clientProcessId <id>').hideHelp())
  // A bundle of its own, which a search need not load.
  .action(() => void createRequire(__filename)(join(__dirname, 'server.js')));

const suggestCommand = program
  .command('suggest')
  .description('list what to write at each type error and hole; changes no file');
withProjectOptions(suggestCommand)
  .option('--json', 'write one line of JSON for each place')
  .action(async (options: ProjectOptions) => {
    process.exitCode = await suggest(options, __dirname);
  });

const mcpCommand = program.command('mcp').description('serve the search to coding agents, over MCP on stdio');
withProjectOptions(mcpCommand).action((options: ProjectOptions) => {
  // Loaded only here, since the SDK is larger than all the rest.
  const { serve } = createRequire(__filename)(join(__dirname, 'mcp.js')) as typeof Mcp;
  serve({ sources: sourcesOf(options), distFolder: __dirname, verbose: options.verbose });
});

function withProjectOptions(command: Command): Command {
  const append = (value: string, values: string[] = []): string[] => [...values, value];
  return command
    .option('--project <dir>', 'use the Cargo workspace around this folder (default: the current one)', existingPath)
    .option('--no-project', 'leave the workspace out')
    .option('--no-std', 'leave std out')
    .option('--rustdoc-json <path>', 'add a rustdoc JSON file, or a folder of them; may be repeated', append)
    .option('--features <names>', 'turn on these features, separated by commas; may be repeated', append)
    .option('--all-features', 'turn on all features')
    .option('--no-default-features', 'turn off the default features')
    .option('--dev-dependencies', 'index dev-dependencies too')
    .option('--all-dependencies', 'index even the transitive dependencies that no indexed crate mentions')
    .option('--verbose', 'log what is run, and all that it complains of');
}

function positiveInteger(text: string): number {
  if (!/^0*[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError('It must be a whole number above 0.');
  return Number(text);
}

function existingPath(path: string): string {
  try {
    return statSync(path).isDirectory() ? path : join(path, '..');
  } catch {
    throw new InvalidArgumentError('There is no such folder.');
  }
}

// The reader has seen enough, as `head` does. On Windows, Node 20 calls that EOF.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code === 'EPIPE' || error.code === 'EOF') process.exit();
  throw error;
});

keepHeapSmall();
const args = process.argv.slice(2).map((arg) => (arg.startsWith('->') ? SHIELD + arg : arg));
program.parseAsync(args, { from: 'user' }).catch((error: unknown) => {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? ExitStatus.success : ExitStatus.badInput;
  } else {
    // Left to Node, the status would be 1, which says that a search ran and found nothing.
    console.error(error);
    process.exitCode = ExitStatus.nothingIndexed;
  }
});
