import { openDocument } from '../rustdoc/document';
import type { SourceOptions } from '../rustdoc/item-table';
import type { CrateModel, DocsSink } from '../model/crate';
import { readCrate } from '../rustdoc/read-crate';
import { DocsWriter } from './docs-blocks';
import { encodeSegment } from './encode';
import { WordTableBuilder } from './word-table-builder';

export type { SourceOptions };

/** Turns a rustdoc JSON file into a segment's bytes. An error names the file and the cause. */
export function buildSegment(jsonFile: string, options: SourceOptions): Uint8Array {
  const docs = new DocsWriter();
  const words = new WordTableBuilder();
  const sink: DocsSink = { add: (text, links) => words.addDocs(docs.add(text, links), text) };
  return encodeSegment(readModel(jsonFile, sink, options), docs, words);
}

function readModel(jsonFile: string, docs: DocsSink, options: SourceOptions): CrateModel {
  const document = openDocument(jsonFile);
  try {
    return readCrate(document, docs, options);
  } catch (error) {
    const cause = error instanceof Error ? error.message : String(error);
    if (cause.includes(jsonFile)) throw error;
    const fault = error instanceof TypeError ? `an item is not as rustdoc writes it (${cause})` : cause;
    throw new Error(`${jsonFile} cannot be read as rustdoc JSON of format ${document.formatVersion}: ${fault}`, {
      cause: error,
    });
  } finally {
    document.close();
  }
}
