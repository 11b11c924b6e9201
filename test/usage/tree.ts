import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readTree } from '../../scripts/usage/thir';

/** The typed tree of a crate named `app`, from the real compiler. */
export function treeOf(folder: string, code: string, flags: string[] = []) {
  writeFileSync(join(folder, 'app.rs'), code);
  const common = ['--edition=2021', '--crate-type=lib', '--cap-lints=allow', '-Zunpretty=thir-flat'];
  const output = execFileSync('rustc', ['app.rs', ...common, ...flags], {
    cwd: folder,
    env: { ...process.env, RUSTC_BOOTSTRAP: '1' },
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  return readTree(Buffer.from(`${folder}\n${output.replace(/ +/g, ' ')}`));
}
