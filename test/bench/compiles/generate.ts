// Seeded queries over the types that a project and its direct dependencies take and return.
import type { LinkedCrate } from '../../../server/index/linked-crate';
import { Flag } from '../../../server/model/crate';
import { Head } from '../../../server/types/heads';
import { contains, isUnit, Tag, type Term } from '../../../server/types/term';
import { chanceOf } from '../sample';
import type { RustText } from './rust-text';

/** The parts of a type that need no generics to be declared. */
const PLAIN_TAGS = [Tag.Named, Tag.Reference, Tag.Slice, Tag.Array, Tag.Tuple, Tag.Const];
const UNUSUAL = Flag.Private | Flag.Hidden | Flag.Unstable | Flag.Deprecated | Flag.OtherPlatform;
const EVERYDAY_TYPES = ['&str', 'String', 'Vec<u8>', 'usize', 'u64', 'bool', 'Vec<String>', 'Option<String>'];
const TRIES_PER_QUERY = 50;

interface Shape {
  inputs: string[];
  outputs: string[];
}

export function generateQueries(rust: RustText, count: number, seed: number): string[] {
  const crates = rust.knowledge.index.crates
    .filter(({ entry }) => entry.scope === 'workspace' || entry.scope === 'dependency')
    .map((crate) => shapesIn(rust, crate))
    .filter((shapes) => shapes.length > 0);
  let draws = 0;
  const pick = <T>(choices: T[]): T => choices[Math.floor(chanceOf(`${seed} ${draws++}`) * choices.length)];

  const queries = new Set<string>();
  for (let left = count * TRIES_PER_QUERY; left > 0 && crates.length > 0 && queries.size < count; left--) {
    const shapes = pick(crates);
    const [{ inputs, outputs }, other] = [pick(shapes), pick(shapes)];
    // A real signature, two functions' ends joined, or one end beside an everyday type.
    const [taken, wanted] = pick([
      [inputs.slice(0, 3), outputs],
      [inputs.slice(0, 2), other.outputs],
      [outputs, other.outputs],
      [inputs.slice(0, 1), [pick(EVERYDAY_TYPES)]],
      [[pick(EVERYDAY_TYPES)], outputs],
    ]);
    const query = `${taken.join(', ')} -> ${wanted.join('')}`.trim();
    // Without a path it would be a query about std.
    if (wanted.length > 0 && /(?<![\w:])(?!std::)\w+::/.test(query)) queries.add(query);
  }
  return [...queries];
}

/** Each public function's types, less those that are generic or that the project cannot name. */
function shapesIn(rust: RustText, crate: LinkedCrate): Shape[] {
  const { index, paths } = rust.knowledge;
  const isUnwritable = ({ tag, head }: Term): boolean =>
    !PLAIN_TAGS.includes(tag) ||
    (tag === Tag.Named &&
      head >= Head.FirstDefinition &&
      (!rust.viewpoint.pathTo(head) || (paths.flagsOf(head) & UNUSUAL) !== 0));
  const written = (types: readonly Term[]): string[] =>
    types.filter((type) => !isUnit(type) && !contains(type, isUnwritable)).map((type) => rust.queryText(type));

  const shapes: Shape[] = [];
  for (let item = crate.base; item < crate.end; item++) {
    // Derived impls would be most of the sample.
    const signature = index.flags(item) & (UNUSUAL | Flag.InTraitImpl) ? undefined : index.signature(item);
    if (signature) shapes.push({ inputs: written(signature.inputs), outputs: written([signature.output]) });
  }
  return shapes.filter(({ inputs, outputs }) => inputs.length + outputs.length > 0);
}
