// Has the compiler try edits on a copy of a crate: to learn types at holes, and to see which fixes compile.
import type { ScratchCompiler } from '../project/scratch-compiler';
import type { OffsetEdit, TextRange } from '../protocol';
import { type Edit, joined } from './edit';
import { usableVariables } from './holes';
import { INTEGER, readMismatch } from './reports';
import { type FileReport, readErrors } from './rustc-errors';
import type { Site } from './site';

export interface HoleTypes {
  expected?: string;
  /** By the offset of each variable's declaration. */
  variables: Map<number, string>;
}

/** `unknown`: an error elsewhere kept rustc from checking all of it. */
export type Verdict = 'compiles' | 'unknown' | { error: string };

const PROBE = 'RustTypeSearchProbe';
/** Only the borrow checker rejects this, so its error shows that rustc got that far. */
const CANARY = `\nfn rust_type_search_canary() { struct ${PROBE}; let a = ${PROBE}; let _b = a; let _c = a; }\n`;

export class Trial {
  constructor(
    private readonly compiler: ScratchCompiler,
    /** The crate's files as they are. */
    private readonly texts: ReadonlyMap<string, string>,
  ) {}

  /**
   * Puts a value of a new type at each hole, and assigns each variable to that type. The errors name the real types.
   * A hole gets undefined if it is not compiled at all, as under a false `#[cfg]`.
   */
  async probe(holes: Site[]): Promise<(HoleTypes | undefined)[]> {
    const probes = holes.map((site) => {
      let text = `({ struct ${PROBE}; let _: ${PROBE} = (); `;
      const variables = usableVariables(site.node, site.start).map(({ name, node }) => {
        text += `let _: ${PROBE} = ${name}; `;
        return { declaredAt: node.start, end: text.length - '; '.length };
      });
      return { file: site.node.file.path!, start: site.start, end: site.end, text: `${text}${PROBE} })`, variables };
    });
    const { errors, moved } = await this.check(probes);
    return probes.map((probe) => {
      const { start, end } = moved(probe.file, probe);
      const own = errors.filter((error) => error.file === probe.file && start <= error.start && error.end <= end);
      if (own.length === 0) return undefined;
      const mismatches = own.map((error) => ({ end: error.end - start, ...readMismatch(error.message) }));
      const variables = probe.variables.flatMap(({ declaredAt, end }): [number, string][] => {
        const type = mismatches.find((mismatch) => mismatch.end === end)?.found;
        return type && type !== INTEGER ? [[declaredAt, type]] : [];
      });
      // rustc puts the errors of several arguments of one call into one.
      const labels = errors.filter(({ file }) => file === probe.file).flatMap(({ related }) => related);
      const inLabel = labels
        .filter((label) => start <= label.start && label.end <= end)
        .map(({ message }) => readMismatch(message));
      const expected = [...mismatches, ...inLabel].find((mismatch) => mismatch?.found?.endsWith(PROBE))?.expected;
      return { expected, variables: new Map(variables) };
    });
  }

  /** Makes all the edits at once, and judges each. `before` are the errors that the crate has without them. */
  async judge(attempts: { site: Site; edit: Edit }[], before: FileReport[]): Promise<Verdict[]> {
    const edits = new Map<string, OffsetEdit & { file: string }>();
    for (const { site, edit } of attempts) {
      const file = site.node.file.path!;
      // Two fixes may add the same `use` line.
      for (const each of [...edit.useLines, { start: edit.start, end: edit.end, text: joined(edit.parts) }])
        edits.set(JSON.stringify([file, each]), { file, ...each });
    }
    const { rootFile } = this.compiler;
    const rootLength = this.texts.get(rootFile)?.length ?? 0;
    const canary = { file: rootFile, start: rootLength, end: rootLength, text: CANARY };
    const { errors: all, moved } = await this.check([...edits.values(), canary]);
    const errors = all.filter(({ rendered }) => !rendered?.includes(PROBE));
    const isFullyChecked = errors.length < all.length;

    const touches = (a: TextRange, b: TextRange): boolean => a.start < b.end && b.start < a.end;
    const places = attempts.map(({ site, edit }) => {
      const file = site.node.file.path!;
      return { file, edit, range: moved(file, edit), item: moved(file, site.node.closest('function_item')!) };
    });
    const heading = ({ file, message }: FileReport): string => file + message.split('\n')[0];
    // An import can break code far from the fix.
    const hasStray = errors.some(
      (error) =>
        !places.some(({ file, item }) => file === error.file && touches(error, item)) &&
        !before.some((old) => heading(old) === heading(error)),
    );
    return places.map(({ file, edit, range, item }) => {
      const own = errors.filter((error) => error.file === file && touches(error, item));
      const caused = own.find((error) => [error, ...error.related].some((span) => touches(span, range)));
      if (caused) return { error: caused.message.split('\n')[0] };
      return own.length === 0 && isFullyChecked && !(hasStray && edit.imports.length > 0) ? 'compiles' : 'unknown';
    });
  }

  /** The edits must not overlap. `moved` gives a range's place in the edited text. */
  private async check(
    edits: (OffsetEdit & { file: string })[],
  ): Promise<{ errors: FileReport[]; moved: (file: string, range: TextRange) => TextRange }> {
    const edited = new Map<string, string>();
    for (const { file, start, end, text } of edits.toSorted((a, b) => b.start - a.start)) {
      const old = edited.get(file) ?? this.texts.get(file)!;
      edited.set(file, old.slice(0, start) + text + old.slice(end));
    }
    const moved = (file: string, range: TextRange): TextRange => {
      const shift = (isBefore: (edit: TextRange) => boolean): number =>
        edits.reduce(
          (sum, edit) => sum + (edit.file === file && isBefore(edit) ? edit.text.length - (edit.end - edit.start) : 0),
          0,
        );
      return {
        start: range.start + shift(({ end }) => end <= range.start),
        end: range.end + shift(({ start }) => start < range.end),
      };
    };
    const messages = await this.compiler.checkEdited(edited);
    return {
      errors: readErrors(messages, new Map([...this.texts, ...edited]), (name) => this.compiler.realFile(name)),
      moved,
    };
  }
}
