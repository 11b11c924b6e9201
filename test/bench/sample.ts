// A corpus's real functions, for queries to be made from.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openDocument } from '../../server/rustdoc/document';
import type { RawId, RawInner, RawItem, RawSignature, RawType } from '../../server/rustdoc/format';
import { corpusFolder, docsOf, filesIn } from './corpus';

export interface SampledFunction extends RawSignature {
  name: string;
  /** What `Self` stands for. */
  owner: RawType | null;
}

const SAMPLE_SIZE = 5000;

/** Trait impls repeat their traits' signatures, and would otherwise be most of the sample. */
const TRAIT_IMPL_SHARE = 0.05;

/** Nearly half of std's functions are SIMD intrinsics, and nothing like half of people's searches. */
const INTRINSICS = /stdarch|portable-simd/;

/** In [0, 1), and always the same for one text. */
export function chanceOf(text: string): number {
  return createHash('sha1').update(text).digest().readUInt32BE() / 2 ** 32;
}

export async function sampleOf(corpus: string): Promise<SampledFunction[]> {
  const folder = await docsOf(corpus, 'json');
  const saved = join(corpusFolder(corpus), 'sample.json');
  if (!existsSync(saved)) {
    const drawn = filesIn(folder).flatMap((file) => lowest(functionsIn(file)));
    writeFileSync(saved, JSON.stringify(lowest(drawn).map(({ sampled }) => sampled)));
  }
  return JSON.parse(readFileSync(saved, 'utf8')) as SampledFunction[];
}

interface Draw {
  chance: number;
  sampled: SampledFunction;
}

function lowest(draws: Draw[]): Draw[] {
  return draws.sort((a, b) => a.chance - b.chance).slice(0, SAMPLE_SIZE);
}

function functionsIn(file: string): Draw[] {
  const document = openDocument(file);
  // A macro's hundred functions share one span, and get one draw between them.
  const bySpan = new Map<string, Draw>();
  const innerOf = (item?: RawItem): RawInner => (typeof item?.inner === 'object' ? item.inner : {});

  const visit = (id: RawId, owner: RawType | null): void => {
    const item = document.item(id);
    const { module, trait, function: declared } = innerOf(item);
    module?.items.forEach((child) => visit(child, null));
    trait?.items.forEach((child) => visit(child, { resolved_path: { path: item?.name ?? '', id, args: null } }));
    if (!declared || !item?.name || !item.span || INTRINSICS.test(item.span.filename)) return;
    const { filename, begin } = item.span;
    const span = `${filename.split(/[\\/]/).slice(-3).join('/')}:${begin.join(':')}`;
    const chance = chanceOf(span);
    const rival = bySpan.get(span)?.sampled;
    const sampled = { name: item.name, owner, inputs: declared.sig.inputs, output: declared.sig.output };
    if (!rival || chanceOf(span + item.name) < chanceOf(span + rival.name)) bySpan.set(span, { chance, sampled });
  };

  visit(document.root, null);
  for (const item of document.impls()) {
    const { impl } = innerOf(item);
    if (!impl || (impl.trait && chanceOf(String(item.id)) > TRAIT_IMPL_SHARE)) continue;
    impl.items.forEach((id) => visit(id, impl.for));
  }
  document.close();
  return [...bySpan.values()];
}
