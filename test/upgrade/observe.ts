// What users and tools can see of a release. `record.ts` ran this on 0.1.1, and the test runs it on today's build.
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { startClient, uriOf } from '../lsp/client';
import { crate, dependsOn, type Sandbox, states } from '../workspace/sandbox';

const CODE = `pub struct Meters(pub u32);
pub struct Feet(u32);
pub struct Yards(u32);
/// Converts [Meters].
pub fn to_feet(length: Meters) -> Feet { Feet(length.0 * 3) }
pub fn to_yards(length: Feet) -> Yards { Yards(length.0 / 3) }
#[cfg(feature = "extra")] pub fn gated() {}
fn secret() {}`;

export const PROJECT = {
  ...crate('app', { code: CODE, toml: `[features]\ndefault = []\nextra = []\n${dependsOn('near')}` }),
  ...crate('near', { folder: '../near' }),
};

const COMMANDS = [
  ['index', '--json', '--no-std', '--project', '.', '--verbose'],
  ['search', 'Meters -> Feet', '--json', '--no-std', '--explain', '--limit', '1'],
  ['search', 'Meters -> Yards', '--json', '--no-std', '--limit', '1'],
  ['search', '-> Feet', '--json', '--no-std', '--as-written', '--crate', 'app'],
  ['search', 'in_near', '--json', '--no-std', '--limit', '1'],
  ['search', 'Vec<u8 ->', '--json', '--no-std'],
  ['search', '"absent"', '--json', '--no-std'],
  ['search', '"gated"', '--json', '--no-std', '--features', 'extra', '--no-default-features'],
  ['search', '"gated"', '--json', '--no-std', '--all-features', '--dev-dependencies'],
  ['index', '--json', '--no-std', '--no-project', '--rustdoc-json', 'absent.json'],
  ['search', '--unknown'],
];

/** Keys whose values are promised for these queries. Of the others, the key and its type are. */
const FIXED = /(^|\.)(path|kind|crate|signature|match|name|state|scope|code|line|column|docs|text|query)$/;

/** One line for each thing that is seen. A later release may add lines, and must keep these. */
export async function observe(box: Sandbox, manifestFolder: string) {
  const facts = new Set<string>();
  const note = (label: string, value: unknown, key = ''): void => {
    if (Array.isArray(value)) {
      facts.add(`${label}: ${key} is a list`);
      // Ranking may change, but not which result is first.
      const kept = /^(results|items|)$/.test(key) ? value.slice(0, 1) : value;
      for (const each of kept) note(label, each, `${key}[]`);
    } else if (value && typeof value === 'object') {
      for (const [name, each] of Object.entries(value)) note(label, each, key ? `${key}.${name}` : name);
    } else {
      const isFixed = FIXED.test(key) && !/costs|parts|tokens/i.test(key);
      facts.add(`${label}: ${key} is ${isFixed || value === null ? JSON.stringify(value) : `a ${typeof value}`}`);
    }
  };

  const { contributes, bin } = JSON.parse(readFileSync(join(manifestFolder, 'package.json'), 'utf8'));
  for (const name of Object.keys(bin)) facts.add(`program ${name}`);
  for (const { command } of contributes.commands) facts.add(`command ${command}`);
  for (const { command, key } of contributes.keybindings) facts.add(`key ${key} runs ${command}`);
  for (const { id } of Object.values(contributes.views).flat() as { id: string }[]) facts.add(`view ${id}`);
  for (const { properties } of [contributes.configuration].flat()) {
    for (const [name, setting] of Object.entries<Record<string, unknown[]>>(properties)) {
      facts.add(`setting ${name} is ${JSON.stringify(setting.default)} by default`);
      for (const value of setting.enum ?? []) facts.add(`setting ${name} may be ${value}`);
    }
  }

  for (const command of ['search', 'index']) {
    const { stdout } = await box.cli([command, '--help']);
    for (const [, flag] of stdout.matchAll(/^ {2}(--[\w-]+)/gm)) facts.add(`${command} takes ${flag}`);
  }
  for (const args of COMMANDS) {
    const { status, stdout } = await box.cli(args);
    const label = args.filter((arg) => !['--json', '--no-std'].includes(arg)).join(' ');
    facts.add(`${label}: exits with ${status}`);
    if (stdout) note(label, JSON.parse(stdout));
  }

  const client = await startClient(box, { trusted: true, workspaceSymbols: true });
  const request = async (method: string, params?: object) => {
    const result = await (params
      ? client.connection.sendRequest(method, params)
      : client.connection.sendRequest(method));
    note(method, result);
    return result as { results: { id: string }[] };
  };
  note('initialize', client.capabilities);
  note('rustTypeSearch/status', await client.idle());
  const context = { file: box.path('src/lib.rs'), imports: ['crate::Feet'] };
  const picks = { 'app::to_feet': 2 };
  const { results } = await request('rustTypeSearch/search', { query: 'Meters -> Feet', rich: true, context, picks });
  await request('rustTypeSearch/describe', { id: results[0].id });
  await request('rustTypeSearch/complete', { query: '&Meter', offset: 6 });
  await request('workspace/symbol', { query: 'to_yards' });

  box.write({ 'src/lib.rs': `${CODE}\npub fn saved() {}` });
  const { generation } = await client.idle();
  await client.connection.sendNotification('textDocument/didSave', { textDocument: { uri: uriOf(context.file) } });
  await client.idle((status) => status.generation > generation);
  facts.add(`after textDocument/didSave, the new item is found: ${await client.has('app::saved')}`);

  const settings = {
    features: 'all',
    noDefaultFeatures: true,
    dependencies: 'none',
    devDependencies: false,
    privateItems: false,
    cargoPath: 'cargo',
    cargoArgs: ['--offline'],
    cargoEnv: { UNUSED: '1' },
    rustdocJson: [relative(box.project, box.path('absent.json'))],
  };
  await client.connection.sendNotification('rustTypeSearch/configure', { settings });
  note(
    'rustTypeSearch/configure',
    (await client.idle((status) => states(status).near === 'skipped')).problems,
    'problems',
  );
  for (const path of ['app::gated', 'app::secret', 'near::in_near']) {
    facts.add(`with every setting given, ${path} is found: ${await client.has(path)}`);
  }
  for (const name of ['reindex', 'cancelIndexing', 'clearCache', 'cancelIndexing'])
    await request(`rustTypeSearch/${name}`);
  await request('shutdown');
  return [...facts];
}
