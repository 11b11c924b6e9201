// rustdoc's own search, loaded from a doc folder and put behind our command line's protocol: a query
// on each line in, an answer on each line out. Plain JavaScript, so that no loader counts against it.
//   node rustdoc-peer.mjs DOC_FOLDER LIMIT [CURRENT_CRATE]
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { runInThisContext } from 'node:vm';

const [docFolder, limit, currentCrate = null] = process.argv.slice(2);

/** rustdoc puts a hash in each file's name. */
function scriptNamed(folder, stem) {
  const name = readdirSync(join(docFolder, folder)).find((each) => each.startsWith(stem) && each.endsWith('.js'));
  if (!name) throw new Error(`${docFolder} has no ${folder}/${stem}*.js: the peer needs Rust 1.91 or later`);
  return join(docFolder, folder, name);
}

/** As a page's script tag would: each part of the index is a call to a global function. */
function loadScript(file) {
  runInThisContext(readFileSync(file, 'utf8'), { filename: file });
}

const requireStatic = (stem) => createRequire(import.meta.url)(scriptNamed('static.files', stem));
const loadPart = (...path) => loadScript(`${join(docFolder, 'search.index', ...path)}.js`);

// A page gets this from storage.js, which needs a browser.
globalThis.nonnull = (value) => value;
const stringdex = requireStatic('stringdex-');
const { docSearch, DocSearch } = await requireStatic('search-').initSearch(
  stringdex.Stringdex,
  stringdex.RoaringBitmap,
  {
    loadRoot(receivers) {
      for (const [name, receiver] of Object.entries(receivers)) globalThis[name] = receiver;
      loadScript(scriptNamed('search.index', 'root'));
    },
    loadTreeByHash: loadPart,
    loadDataByNameAndHash: loadPart,
  },
);

/** The lists are lazy, and so are each row's signature and summary, which our answers hold too. */
async function* rowsOf(list) {
  let left = Number(limit);
  for await (const { item, desc, displayTypeSignature } of list) {
    yield {
      path: [item.modulePath, item.parent?.name, item.name].filter((part) => part).join('::'),
      trait: item.traitParent?.name ?? null,
      isMember: item.parent != null,
      signature: (await displayTypeSignature)?.type.join(''),
      summary: await desc,
    };
    if (--left === 0) return;
  }
}

async function answerTo(text) {
  const query = DocSearch.parseQuery(text.trim());
  const { others, in_args: taking, returned } = await docSearch.execQuery(query, null, currentCrate);
  const hasThreeLists = query.foundElems <= 1 && !query.hasReturnArrow;
  const results = [];
  for (const list of hasThreeLists ? [others, taking, returned] : [others]) {
    for await (const row of rowsOf(list)) results.push(row);
  }
  return { error: query.error ? { message: query.error.join('') } : null, results };
}

for await (const line of createInterface({ input: process.stdin })) {
  const answer = await answerTo(line).catch((error) => ({ error: { message: String(error) }, results: [] }));
  console.log(JSON.stringify(answer));
}
