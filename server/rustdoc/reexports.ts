// rustdoc does not inline a `use` that goes through a public module, since the item has a page there already.
// The JSON gives only the final target, so the path as written is followed here.
import { type CrateModel, type Export, ExportFlag, Flag, Kind, NO_PARENT } from '../model/crate';

/** `sources` has the path that each `use` was written with. */
export function markUninlined({ items, strings }: CrateModel, sources: ReadonlyMap<Export, string>): void {
  const modules = new Map<string, number>();
  items.forEach(({ kind, parent, name }, row) => {
    if (kind === Kind.Module) modules.set(`${parent} ${strings.strings[name]}`, row);
  });
  const enter = (module: number, segment: string): number => {
    if (module === NO_PARENT || segment === 'self') return module;
    if (segment === 'crate' || segment === '$crate') return 0;
    return segment === 'super' ? items[module].parent : (modules.get(`${module} ${segment}`) ?? NO_PARENT);
  };
  const isPublic = (module: number): boolean => {
    while (module > 0 && !(items[module].flags & (Flag.Private | Flag.Hidden))) module = items[module].parent;
    return module === 0;
  };
  for (const [use, source] of sources) {
    if (use.flags & (Flag.Glob | ExportFlag.Inline)) continue;
    const through = source.split('::').slice(0, -1).reduce(enter, use.module);
    if (through !== use.module && isPublic(through)) use.flags |= ExportFlag.NoInline;
  }
}
