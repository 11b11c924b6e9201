// The usage counts that ship with the product, as `npm run usage` writes them. Each row is a string, and is parsed
// when it is first asked for. Rows are sorted by name, and their columns are separated by spaces:
//
//   name  kind  parent  uses  handled  on  between  follows  literals  constants  casts  routes
//
// `parent` is a module's path, the row of a member's owner, or empty for a primitive type. The last seven columns are
// lists like `12:340,7:15`. Each entry ends in a count, and what comes before it is:
//
//   on          the row of the first argument's type       literals    the parameter, and the literal
//   between     that row or `*`, and the result's row      constants   the parameter, and the constant's row
//   follows     the row of the item before                 casts       the row of the type cast to
//   routes      the row of the type that a chain ends in, and the row of the item that it applies to this row's type

export interface UsageData {
  /** The crates for which a missing row means that the item is not used. */
  covered: string[];
  rows: string[];
}

/** Counts are stored as whole numbers of this. */
export const COUNT_UNIT = 0.1;
/** The row number that stands for every type in `between`. */
export const EVERY_TYPE = -1;
const ROUTES_COLUMN = 11;

/** What a row is about. Types and values have separate names in Rust, and so have fields. */
export type RowKind = 'type' | 'value' | 'field';

export interface RowName {
  name: string;
  kind: RowKind;
  /** A module's path, or the row of a member's owner. */
  parent: string | number;
}

export interface RowCounts {
  uses: number;
  handled: number;
  on: Map<number, number>;
  between: Map<number, Map<number, number>>;
  follows: Map<number, number>;
  literals: { parameter: number; literal: string; count: number }[];
  constants: { parameter: number; row: number; count: number }[];
  casts: Map<number, number>;
}

export class UsageTable {
  private readonly parsed = new Map<number, RowCounts>();
  private readonly parsedRoutes = new Map<number, Map<number, Map<number, number>>>();
  private readonly names = new Map<number, RowName>();

  constructor(private readonly data: UsageData) {}

  covers(crateName: string): boolean {
    return this.data.covered.includes(crateName);
  }

  rowsNamed(name: string): number[] {
    const { rows } = this.data;
    const start = `${name} `;
    let low = 0;
    for (let high = rows.length; low < high;) {
      const middle = (low + high) >> 1;
      if (rows[middle] < start) low = middle + 1;
      else high = middle;
    }
    const found: number[] = [];
    while (rows[low]?.startsWith(start)) found.push(low++);
    return found;
  }

  name(row: number): RowName {
    let known = this.names.get(row);
    if (!known) {
      const [name, kind, parent = ''] = this.data.rows[row].split(' ', 3);
      known = { name, kind: kind as RowKind, parent: /^\d/.test(parent) ? Number(parent) : parent };
      this.names.set(row, known);
    }
    return known;
  }

  counts(row: number): RowCounts {
    let counts = this.parsed.get(row);
    if (!counts) this.parsed.set(row, (counts = parseCounts(this.data.rows[row])));
    return counts;
  }

  /** Of a type's row: by the row of a chain's last type, and then by the row of an item. */
  routes(row: number): Map<number, Map<number, number>> {
    let routes = this.parsedRoutes.get(row);
    if (!routes) this.parsedRoutes.set(row, (routes = byTwoRows(this.data.rows[row].split(' ')[ROUTES_COLUMN])));
    return routes;
  }
}

const count = (stored = ''): number => Number(stored) * COUNT_UNIT;
const entries = (list = ''): string[][] => (list ? list.split(',').map((entry) => entry.split(':')) : []);
const byRow = (list?: string): Map<number, number> =>
  new Map(entries(list).map(([other, stored]) => [Number(other), count(stored)]));

function byTwoRows(list?: string): Map<number, Map<number, number>> {
  const byFirst = new Map<number, Map<number, number>>();
  for (const [first, second, stored] of entries(list)) {
    const row = first === '*' ? EVERY_TYPE : Number(first);
    byFirst.set(row, (byFirst.get(row) ?? new Map<number, number>()).set(Number(second), count(stored)));
  }
  return byFirst;
}

function parseCounts(row: string): RowCounts {
  const [uses, handled, on, between, follows, literals, constants, casts] = row.split(' ', ROUTES_COLUMN).slice(3);
  return {
    uses: count(uses),
    handled: count(handled),
    on: byRow(on),
    between: byTwoRows(between),
    follows: byRow(follows),
    literals: entries(literals).map(([at, literal, stored]) => ({
      parameter: Number(at),
      literal,
      count: count(stored),
    })),
    constants: entries(constants).map(([at, other, stored]) => ({
      parameter: Number(at),
      row: Number(other),
      count: count(stored),
    })),
    casts: byRow(casts),
  };
}
