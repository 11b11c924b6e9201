// Tells packages apart. Cargo spells one way in its JSON and another in its text, and a fork may share a name and a version.
import { dirname } from 'node:path';

export interface Package {
  name: string;
  version: string;
  /** Empty for crates.io. Otherwise a folder, a git URL, or `registry`. */
  source: string;
}

export function packageKey({ name, version, source }: Package): string {
  return `${name}@${version}${source && ` (${source})`}`;
}

/** From a package id in cargo's JSON, such as `git+https://host/repo?branch=main#name@1.0.0`. */
export function sourceOfId(packageId: string, manifest: string): string {
  if (packageId.startsWith('path+')) return dirname(manifest);
  if (packageId.startsWith('git+')) return gitSource(packageId.slice('git+'.length));
  return /^\w+\+https:\/\/(github\.com\/rust-lang\/crates\.io-index|index\.crates\.io)/.test(packageId)
    ? ''
    : 'registry';
}

/** From what cargo prints in parentheses after a version. It names a registry, where the JSON gives its URL. */
export function sourceOfText(text = ''): string {
  if (text.startsWith('registry `')) return 'registry';
  return /^[\w+]{2,}:\/\//.test(text) ? gitSource(text) : text;
}

/** Without the commit. Only the JSON escapes a branch's name. */
function gitSource(url: string): string {
  const [address, query] = url.replace(/#[^#]*$/, '').split('?');
  return query ? `${address}?${query.replace(/(%[0-9a-f]{2})+/gi, unescaped)}` : address;
}

function unescaped(escapes: string): string {
  return Buffer.from(escapes.replaceAll('%', ''), 'hex').toString();
}
