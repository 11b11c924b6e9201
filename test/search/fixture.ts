// Small crates put through the real rustdoc, and std as the product itself indexes it.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Engine } from '../../server/engine';
import { buildSegment } from '../../server/index/build';
import type { CrateEntry } from '../../server/index/crate-entry';
import { Segment } from '../../server/index/segment';
import { SearchIndex } from '../../server/workspace/search-index';
import { DEFAULT_SETTINGS } from '../../server/workspace/settings';
import type { Scope, SearchParams, SearchResult } from '../../server/protocol';
import { cacheStd, ROOT, SHARED_CACHE } from '../workspace/shared-cache';

const HOME = realpathSync.native(mkdtempSync(join(tmpdir(), 'rts-search-')));
process.on('exit', () => rmSync(HOME, { recursive: true, force: true }));

let std: Promise<readonly CrateEntry[]> | undefined;

/** Documented once, and kept for as long as the indexer stays the same. */
export function stdEntries() {
  return (std ??= (async () => {
    cacheStd();
    const before = process.env.RUST_TYPE_SEARCH_CACHE;
    process.env.RUST_TYPE_SEARCH_CACHE = SHARED_CACHE;
    const index = new SearchIndex({ distFolder: join(ROOT, 'dist'), log() {}, onChange() {} });
    const sources = { std: true, folders: [], below: 'never' as const, trusted: true, settings: DEFAULT_SETTINGS };
    await index.update(sources, 'changed', new AbortController().signal);
    if (before === undefined) delete process.env.RUST_TYPE_SEARCH_CACHE;
    else process.env.RUST_TYPE_SEARCH_CACHE = before;
    index.publish();
    assert.equal(index.status().std?.source, 'toolchain', JSON.stringify(index.status().problems));
    return index.entries();
  })());
}

export interface Crate {
  name: string;
  code: string;
  scope?: Scope;
  /** The earlier crates that it depends on; all of them if absent. */
  uses?: string[];
}

export class Fixture {
  readonly folder = mkdtempSync(join(HOME, 'fixture-'));
  entries: CrateEntry[] = [];
  engine!: Engine;

  /** Call inside a `describe`. Each crate is a workspace member unless it says otherwise. */
  static use(crates: Crate[], { withStd = true } = {}) {
    const fixture = new Fixture();
    before(async function () {
      this.timeout(900_000);
      crates.forEach((crate, at) => fixture.add(crate, crate.uses ?? crates.slice(0, at).map(({ name }) => name)));
      if (withStd) fixture.entries.push(...(await stdEntries()));
      fixture.engine = new Engine(fixture.entries);
    });
    return fixture;
  }

  fileOf(name: string) {
    return join(this.folder, name, 'src', 'lib.rs');
  }

  search(query: string, params: Partial<SearchParams> = {}) {
    return this.engine.search({ query, ...params });
  }

  /** The results' labels, in order. */
  find(query: string, params: Partial<SearchParams> = {}) {
    return this.search(query, params).results.map(label);
  }

  /** The code of the results and of their spellings, in order. A gap is `…`. Doubtful rows count, lest they hide a fault. */
  code(query: string, params: Partial<SearchParams> = {}) {
    return this.search(`show:doubtful ${query}`, params).results.flatMap(({ code, spellings = [] }) =>
      code ? [code, ...spellings.map(({ call }) => call)] : [],
    );
  }

  result(query: string, wanted: string, params: Partial<SearchParams> = {}) {
    const { results } = this.search(query, params);
    const found = results.find((result) => label(result) === wanted);
    assert.ok(found, `${query} does not find ${wanted}, but: ${results.map(label).join(', ')}`);
    return found;
  }

  /** rustc's complaints about a crate that uses the fixture's, as line numbers and messages. */
  errorsIn(code: string) {
    writeFileSync(join(this.folder, 'check.rs'), code);
    const names = this.entries.filter(({ scope }) => scope !== 'std').map(({ id }) => id);
    try {
      this.run('rustc', ['check.rs', '--emit=metadata', '--error-format=short', ...this.externs(names)], {});
      return [];
    } catch (error) {
      const errors = [...error.stderr.matchAll(/^check\.rs:(\d+):\d+: (error.*)$/gm)];
      assert.ok(errors.length > 0, error.stderr);
      return errors.map(([, line, message]) => ({ line: Number(line), message }));
    }
  }

  private add({ name, code, scope = 'workspace' }: Crate, uses: string[]) {
    const file = this.fileOf(name);
    mkdirSync(join(file, '..'), { recursive: true });
    writeFileSync(file, code);
    const common = [file, '--crate-name', name, ...this.externs(uses)];
    const json = ['-Zunstable-options', '--output-format=json', '--document-hidden-items', '-o', '.'];
    // Some fixtures are for rustdoc alone, which does not check bodies.
    if (!code.includes('// not compiled')) this.run('rustc', [...common, '--emit=metadata']);
    this.run('rustdoc', [...common, ...json, '--document-private-items']);
    const bytes = buildSegment(join(this.folder, `${name}.json`), {
      spanRoot: this.folder,
      sourceRoot: this.folder,
      publicOnly: scope !== 'workspace',
    });
    this.entries.push({
      id: name,
      segment: Segment.fromBytes(bytes),
      scope,
      sourceRoot: this.folder,
      rootFile: scope === 'workspace' ? file : undefined,
      dependencies: uses.map((id) => ({ id, name: id })),
      publishedAs: scope === 'workspace' ? undefined : name,
    });
  }

  private externs(names: string[]) {
    return ['-L', '.', ...names.flatMap((name) => ['--extern', `${name}=lib${name}.rmeta`])];
  }

  private run(program: string, args: string[], env: object = { RUSTC_BOOTSTRAP: '1' }) {
    execFileSync(program, ['--edition=2021', '--crate-type=lib', '--cap-lints=allow', ...args], {
      cwd: this.folder,
      env: { ...process.env, ...env },
      encoding: 'utf8',
      stdio: 'pipe',
      maxBuffer: 1 << 28,
    });
  }
}

/** `Type::member` or a free item's name; a chain's steps have a space between them. */
export function label(result: SearchResult) {
  const isMember = ['method', 'field', 'variant', 'associated constant', 'associated type'].includes(result.kind);
  if (result.steps) return result.steps.map(({ path }) => path.split('::').at(-1)).join(' ');
  return result.path
    .split('::')
    .slice(isMember ? -2 : -1)
    .join('::');
}
