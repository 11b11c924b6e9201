import { readFileSync } from 'node:fs';
import { parse } from 'smol-toml';

/** Empty if the text is not TOML: cargo reports that better than we could. */
export function parseToml<T>(text: string): Partial<T> {
  try {
    return parse(text.replace(/^\uFEFF/, ''), { integersAsBigInt: 'asNeeded' }) as Partial<T>;
  } catch {
    return {};
  }
}

/** Empty if the file cannot be read. */
export function readToml<T>(file: string): Partial<T> {
  try {
    return parseToml(readFileSync(file, 'utf8'));
  } catch {
    return {};
  }
}
