import { CONVERT_COMMAND } from '../server/protocol';

/** The commands that code refers to. Those without an entry in package.json are for our own links alone. */
export const Command = {
  search: 'rustTypeSearch.search',
  searchAtCursor: 'rustTypeSearch.searchAtCursor',
  openPanel: 'rustTypeSearch.openPanel',
  showStatus: 'rustTypeSearch.showStatus',
  showLog: 'rustTypeSearch.showLog',
  reindex: 'rustTypeSearch.reindex',
  cancelIndexing: 'rustTypeSearch.cancelIndexing',
  clearCache: 'rustTypeSearch.clearCache',
  clearHistory: 'rustTypeSearch.clearHistory',
  openSettings: 'rustTypeSearch.openSettings',
  actOnResult: 'rustTypeSearch.actOnResult',
  searchFrom: '_rustTypeSearch.searchFrom',
  findConversion: CONVERT_COMMAND,
} as const;
