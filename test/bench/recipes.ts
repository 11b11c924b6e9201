// What each corpus is made of. Versions are pinned, so that two runs measure the same items.

export interface Dependency {
  version: string;
  /** Given, they replace the default ones. */
  features?: string[] | 'all';
}

export type Recipe =
  /** A published package as the workspace, with all that its own lock file brings in. */
  | { kind: 'published'; package: string; version: string; features?: string[] }
  /** These libraries alone, as an empty package's dependencies. rustdoc copies `reexported` ones into their pages. */
  | { kind: 'libraries'; libraries: Record<string, Dependency>; reexported?: string[] };

const devices = (family: string, numbers: string): Dependency => ({
  version: '0.16.0',
  features: numbers.split(' ').map((number) => family + number),
});

const ITERTOOLS: Dependency = { version: '0.16.0' };
const SERDE_JSON: Dependency = { version: '1.0.157' };
const TOKIO: Dependency = { version: '1.54.2', features: ['full'] };

export const RECIPES: Record<string, Recipe> = {
  ripgrep: { kind: 'published', package: 'ripgrep', version: '15.2.0' },
  sqlx: { kind: 'published', package: 'sqlx', version: '0.9.1', features: ['postgres', 'mysql', 'runtime-tokio'] },
  'cortex-m': { kind: 'published', package: 'cortex-m', version: '0.7.10' },
  // None of these is in the corpus that usage is counted in.
  fs_extra: { kind: 'published', package: 'fs_extra', version: '1.3.0' },
  configparser: { kind: 'published', package: 'configparser', version: '3.3.0' },
  mustache: { kind: 'published', package: 'mustache', version: '0.9.0' },
  tasks: {
    kind: 'libraries',
    libraries: {
      bytes: { version: '1.12.2' },
      chrono: { version: '0.4.46' },
      itertools: ITERTOOLS,
      regex: { version: '1.13.2' },
      serde_json: SERDE_JSON,
      tokio: TOKIO,
    },
  },
  tokio: { kind: 'libraries', libraries: { tokio: TOKIO } },
  serde_json: { kind: 'libraries', libraries: { serde_json: SERDE_JSON } },
  itertools: { kind: 'libraries', libraries: { itertools: ITERTOOLS }, reexported: ['either'] },
  nom: { kind: 'libraries', libraries: { nom: { version: '8.0.0' } } },
  // Generated bindings give the most items for a minute of rustdoc. stm32h7's JSON is past Node's limit on a string.
  giant: {
    kind: 'libraries',
    libraries: {
      stm32f4: devices('stm32f4', '01 05 07 13 27 29 46 69'),
      stm32f7: devices('stm32f7', '22 45 46 65 67 79'),
      stm32h7: devices('stm32h7', '23 35 43 47cm4 47cm7 53 b3'),
      'js-sys': { version: '0.3.107' },
      'web-sys': { version: '0.3.107', features: 'all' },
      'windows-sys': { version: '0.101.0', features: 'all' },
    },
  },
  // About a tenth of the giant corpus once std is added to both, and of the same kinds of crate.
  tenth: {
    kind: 'libraries',
    libraries: { stm32f4: devices('stm32f4', '07 29'), 'js-sys': { version: '0.3.107' } },
  },
};
