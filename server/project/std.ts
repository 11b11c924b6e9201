// Documents std from rust-src without cargo: the sysroot holds all its dependencies, compiled.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { RustdocJob } from './rustdoc';
import { rustdocOf, type Toolchain, type ToolchainChoice } from './toolchain';

export const STD_CRATES = ['core', 'alloc', 'std'] as const;
export type StdCrate = (typeof STD_CRATES)[number];

/** The JSON has a primitive's methods only if the crate has a page for it, and alloc has none: `sort` would be lost. */
const ALLOC_PRIMITIVE_PAGES = ['slice', 'str']
  .map((name) => `#[rustc_doc_primitive = "${name}"] mod primitive_${name} {}`)
  .join('\n');

export function stdJob(
  crateName: StdCrate,
  library: string,
  toolchain: Toolchain,
  choice: ToolchainChoice,
): RustdocJob {
  const cwd = join(library, crateName, 'src');
  const manifest = readFileSync(join(library, crateName, 'Cargo.toml'), 'utf8');
  const args = [
    `--edition=${/^edition = "(\d+)"/m.exec(manifest)?.[1] ?? '2024'}`,
    '-Zforce-unstable-if-unmarked',
    ...[...compiledLibraries(toolchain)]
      .filter(([name]) => dependsOn(manifest, name))
      .flatMap(([name, file]) => ['--extern', `${name}=${file}`]),
  ];
  // rustup would otherwise choose by the working folder, which is not the project's here.
  const env = { ...choice.env, RUSTUP_TOOLCHAIN: toolchain.sysroot, STD_ENV_ARCH: toolchain.host.split('-')[0] };
  const job = { crateName, program: rustdocOf(choice, toolchain), cwd, env };
  if (crateName === 'alloc') {
    const input = `${readFileSync(join(cwd, 'lib.rs'), 'utf8')}\n${ALLOC_PRIMITIVE_PAGES}\n`;
    return { ...job, args: ['-', ...args], input };
  }
  if (crateName === 'std') args.push('--cfg', 'backtrace_in_libstd', '--cfg', 'feature="backtrace"');
  return { ...job, args: [join(cwd, 'lib.rs'), ...args] };
}

function dependsOn(manifest: string, crateName: string): boolean {
  const name = crateName.replaceAll('_', '[-_]');
  return new RegExp(`^${name} = [{"]|dependencies\\.${name}\\]`, 'm').test(manifest);
}

/** Each library's file by its crate's name. */
function compiledLibraries({ sysroot, host }: Toolchain): Map<string, string> {
  const rustlib = join(sysroot, 'lib', 'rustlib');
  const folder = join(rustlib, host, 'lib');
  // The rustc-dev component puts the compiler's own libc and hashbrown in the same folder.
  const listFile = join(rustlib, `manifest-rust-std-${host}`);
  const list = existsSync(listFile) ? readFileSync(listFile, 'utf8') : null;
  const libraries = new Map<string, string>();
  // Sorted, so that an .rmeta replaces its .rlib, which may hold only a stub of the metadata.
  for (const file of readdirSync(folder).sort()) {
    const name = /^lib(\w+)-\w+\.(rlib|rmeta)$/.exec(file)?.[1];
    if (name && (list?.includes(file) ?? true)) libraries.set(name, join(folder, file));
  }
  return libraries;
}
