import type { IndexSettings } from '../protocol';

export const DEFAULT_SETTINGS: IndexSettings = {
  features: [],
  noDefaultFeatures: false,
  dependencies: 'all',
  devDependencies: false,
  privateItems: true,
  cargoPath: '',
  cargoArgs: [],
  cargoEnv: {},
  rustdocJson: [],
};

const isText = (value: unknown): boolean => typeof value === 'string';
const isFlag = (value: unknown): boolean => typeof value === 'boolean';
const isTextList = (value: unknown): boolean => Array.isArray(value) && value.every(isText);

const EXPECTED: Record<keyof IndexSettings, [description: string, accepts: (value: unknown) => boolean]> = {
  features: ['a list of names, or "all"', (value) => value === 'all' || isTextList(value)],
  noDefaultFeatures: ['true or false', isFlag],
  dependencies: ['"all", "direct" or "none"', (value) => ['all', 'direct', 'none'].includes(value as string)],
  devDependencies: ['true or false', isFlag],
  privateItems: ['true or false', isFlag],
  cargoPath: ['a path', isText],
  cargoArgs: ['a list of strings', isTextList],
  cargoEnv: [
    'an object of strings',
    (value) => typeof value === 'object' && !Array.isArray(value) && Object.values(value!).every(isText),
  ],
  rustdocJson: ['a list of paths', isTextList],
};

/** Settings come from hand-written JSON. One that is absent or of the wrong type takes its default. */
export function readSettings(given: Partial<Record<keyof IndexSettings, unknown>>): {
  settings: IndexSettings;
  complaints: string[];
} {
  const settings = { ...DEFAULT_SETTINGS };
  const complaints: string[] = [];
  for (const name of Object.keys(EXPECTED) as (keyof IndexSettings)[]) {
    const [description, accepts] = EXPECTED[name];
    if (given[name] == null) continue;
    if (accepts(given[name])) Object.assign(settings, { [name]: given[name] });
    else complaints.push(`The setting ${name} must be ${description}, so its default is used.`);
  }
  return { settings, complaints };
}
