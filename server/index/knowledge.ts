import { Solver } from '../types/solver';
import type { CrateEntry } from './crate-entry';
import { ImportPaths } from './import-paths';
import { LinkedIndex } from './linked-index';
import { Popularity } from './popularity';
import { TypeTable } from './type-table';
import { Usage } from './usage';
import type { UsageData } from './usage-table';

/** The linked index, and all that is worked out from it on demand and kept between queries. */
export interface Knowledge {
  index: LinkedIndex;
  types: TypeTable;
  paths: ImportPaths;
  popularity: Popularity;
  usage: Usage;
  solver: Solver;
}

/** `counts` take the place of those that ship. */
export function link(entries: readonly CrateEntry[], counts?: UsageData): Knowledge {
  const index = new LinkedIndex(entries);
  const types = new TypeTable(index);
  const paths = new ImportPaths(index);
  const usage = new Usage(index, types, paths, counts);
  return { index, types, paths, popularity: new Popularity(index), usage, solver: new Solver(types) };
}
