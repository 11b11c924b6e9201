// A query's types as Rust with full paths, so that a call can be compiled against them with no import but its own.
import type { CrateEntry } from '../../../server/index/crate-entry';
import { type Knowledge, link } from '../../../server/index/knowledge';
import { Viewpoint } from '../../../server/index/viewpoint';
import { shownArguments } from '../../../server/present/type-text';
import { parseQuery } from '../../../server/query/parse';
import { NameResolver } from '../../../server/query/resolve-names';
import { type Reading, toReadings } from '../../../server/query/resolve-reading';
import { Head } from '../../../server/types/heads';
import { printType } from '../../../server/types/print';
import { contains, Tag, type Term } from '../../../server/types/term';

/** The Rust around a call, for one reading of its query. */
export interface Frame {
  generics: string[];
  inputs: string[];
  output: string;
  bounds: string[];
  /** Where the query wants a trait: a function that takes only such a result, and the statement that calls it. */
  helper: string;
  check: string;
}

export class RustText {
  readonly knowledge: Knowledge;
  readonly viewpoint: Viewpoint;

  constructor(entries: readonly CrateEntry[], file: string) {
    this.knowledge = link(entries);
    this.viewpoint = new Viewpoint(this.knowledge.index, this.knowledge.paths, { file });
  }

  /** One for each meaning of the query's names, the likeliest first. */
  framesOf(text: string): Frame[] {
    const query = parseQuery(text);
    if (query.problem) return [];
    const names = new NameResolver(this.knowledge, this.viewpoint, query);
    const readings = toReadings(query, names, this.knowledge).filter(({ isLoose }) => !isLoose);
    return readings.map((reading) => this.frameOf(reading, names.variables));
  }

  /** As a query would have it. */
  queryText(type: Term): string {
    const name = (head: number): string => this.knowledge.paths.of(head).text;
    return printType(type, {
      name,
      shownArguments: (term, count) => shownArguments(this.knowledge.types, term, count),
    });
  }

  private frameOf(
    { inputs, output, goals, assumptions, staticInputs, wantsStatic }: Reading,
    variables: string[],
  ): Frame {
    const named = (term: Term): string => this.code(term, "'x", true);
    const open = new Set<string>();
    for (const term of [output, ...goals])
      contains(term, ({ tag, head }) => tag === Tag.Variable && !open.add(`V${head}`));
    const bounds = assumptions.map(named);
    const helperBounds = [...bounds, ...goals.map(named)].join(', ');
    const helper = `fn want<${["'x", ...variables, ...open].join(', ')}>(_: ${named(output)}) where ${helperBounds} {}`;
    const check = `want::<${[...variables, ...[...open].map(() => '_')].join(', ')}>(kept);`;
    return {
      generics: ["'x", ...variables],
      inputs: inputs.map((input, at) => this.code(input, staticInputs?.[at] ? "'static" : "'x")),
      output: this.code(output, wantsStatic ? "'static" : "'_"),
      bounds,
      helper: goals.length > 0 ? helper : '',
      check: goals.length > 0 ? check : 'drop(kept);',
    };
  }

  private code(type: Term, lifetime: string, namesVariables = false): string {
    const { viewpoint, knowledge } = this;
    const text = printType(type, {
      name: (head) => {
        const path = head >= Head.FirstDefinition && viewpoint.pathTo(head);
        return path ? viewpoint.segmentsOf(path).join('::') : knowledge.paths.of(head).text;
      },
      shownArguments: (term, count) => shownArguments(this.knowledge.types, term, count),
      replace: ({ tag, head }) => (tag === Tag.Variable && namesVariables ? `V${head}` : undefined),
    });
    // A function's references are for any lifetime.
    const isFunction = contains(type, ({ tag }) => tag === Tag.Closure || tag === Tag.FnPointer);
    return isFunction ? text : text.replace(/&(?!')/g, `&${lifetime} `);
  }
}

/** The result is used after its statement, so that a borrow of a temporary is an error. */
export function testModule(
  { generics, inputs, output, bounds, helper, check }: Frame,
  call: string,
  imports: string[],
): string {
  const parameters = inputs.map((type, at) => `mut a${at}: ${type}`).join(', ');
  const statements = `let kept: ${output} = ${call}; ${check}`;
  // An `async fn` may not leave out a type's lifetimes, as a query does.
  const body = call.includes('.await') ? `let _ = async move { ${statements} };` : statements;
  const uses = imports.map((path) => `use ${path};`).join(' ');
  return `${uses} ${helper} fn check<${generics.join(', ')}>(${parameters}) where ${bounds.join(', ')} { ${body} }`;
}
