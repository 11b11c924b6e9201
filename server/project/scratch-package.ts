// A package of our own that cargo builds under the user's configuration. What cargo does with it shows how that applies.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { type Cargo, withBuildFolder, withConfig, withFlags } from './cargo';

/** Writes the package into `folder`, and returns a cargo that works on it and writes only there. */
export async function scratchPackage(
  cargo: Cargo,
  folder: string,
  { name, rootFile, code }: { name: string; rootFile: 'lib.rs' | 'main.rs'; code: string },
): Promise<Cargo> {
  const manifest = join(folder, 'Cargo.toml');
  await mkdir(join(folder, 'src'), { recursive: true });
  await writeFile(manifest, `[package]\nname = "${name}"\nedition = "2021"\n[workspace]\n`);
  await writeFile(join(folder, 'src', rootFile), code);
  const ownLock = withConfig(cargo, 'resolver.lockfile-path', join(folder, 'Cargo.lock'));
  return withFlags(withBuildFolder(ownLock, join(folder, 'target')), '--manifest-path', manifest);
}
