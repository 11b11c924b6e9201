// A copy of a project with a file of test modules added to one crate. The project itself is left as it is.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { appendFileSync, cpSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { BENCH_FOLDER } from '../corpus';

const MODULE = 'proposed_calls';

interface Span {
  file_name: string;
  line_start: number;
  is_primary: boolean;
  label: string | null;
  expansion: { span: Span } | null;
}

interface Diagnostic {
  level: string;
  message: string;
  code: { code: string } | null;
  spans: Span[];
}

export class ProjectCopy {
  private readonly target: string;
  private readonly rootFolder: string;

  constructor(project: string, rootFile: string) {
    const home = join(BENCH_FOLDER, `compiles-${createHash('sha1').update(project).digest('hex').slice(0, 8)}`);
    const copy = join(home, 'project');
    this.target = join(home, 'target');
    rmSync(copy, { recursive: true, force: true });
    cpSync(project, copy, { recursive: true, filter: (path) => !['target', '.git'].includes(basename(path)) });
    const root = join(copy, relative(project, rootFile));
    this.rootFolder = dirname(root);
    appendFileSync(root, `\n#[allow(warnings)]\nmod ${MODULE};\n`);
  }

  /** For each module body, its first error if it has one: the code and message, then the label on a second line. */
  errorsIn(modules: string[]): (string | undefined)[] {
    const errors: (string | undefined)[] = modules.map(() => undefined);
    // One kind of error hides the later kinds, so the failures are taken out until the rest compiles.
    for (let isClean = modules.length === 0; !isClean;) {
      const lines = modules.map((body, at) => (errors[at] ? '' : `mod case${at} { ${body.replaceAll('\n', ' ')} }`));
      const { status, diagnostics, stderr } = this.check(lines.join('\n'));
      const before = errors.filter(Boolean).length;
      for (const { message, code, spans } of diagnostics) {
        const span = spans.find(({ is_primary }) => is_primary);
        const line = span && lineOf(span);
        if (line) errors[line - 1] ??= [code ? `${code.code} ${message}` : message, span.label ?? []].flat().join('\n');
      }
      isClean = status === 0;
      if (!isClean && errors.filter(Boolean).length === before)
        throw new Error(`cargo failed, and not on a call:\n${diagnostics[0]?.message ?? stderr}`);
    }
    return errors;
  }

  private check(code: string): { status: number | null; diagnostics: Diagnostic[]; stderr: string } {
    writeFileSync(join(this.rootFolder, `${MODULE}.rs`), code);
    const { status, stdout, stderr, error } = spawnSync(
      'cargo',
      ['check', '--quiet', '--message-format=json', '--target-dir', this.target],
      { cwd: this.rootFolder, env: { ...process.env, CARGO_INCREMENTAL: '0' }, encoding: 'utf8', maxBuffer: 2 ** 30 },
    );
    if (error) throw error;
    const diagnostics = stdout
      .split('\n')
      .flatMap((line) => (line.startsWith('{') && (JSON.parse(line) as { message?: Diagnostic }).message) || []);
    return { status, diagnostics: diagnostics.filter(({ level }) => level === 'error'), stderr };
  }
}

/** An error inside a macro is placed at its use. */
function lineOf({ file_name, line_start, expansion }: Span): number | undefined {
  return basename(file_name) === `${MODULE}.rs` ? line_start : expansion ? lineOf(expansion.span) : undefined;
}
