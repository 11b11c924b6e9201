import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The parts of the server that each may import, as the code map in docs/architecture.md has it. */
const MAY_IMPORT = {
  protocol: [],
  project: ['protocol'],
  types: ['protocol'],
  model: ['types'],
  rustdoc: ['types', 'model'],
  index: ['protocol', 'types', 'model', 'rustdoc'],
  query: ['protocol', 'types', 'model', 'index', 'ranking'],
  ranking: ['protocol', 'types', 'model', 'index', 'query', 'search'],
  search: ['protocol', 'types', 'model', 'index', 'query', 'ranking'],
  present: ['protocol', 'types', 'model', 'index', 'query', 'search', 'ranking'],
  engine: ['protocol', 'types', 'model', 'index', 'query', 'search', 'ranking', 'present'],
  source: ['protocol', 'project', 'query', 'engine'],
  workspace: ['protocol', 'project', 'index', 'engine'],
  lsp: ['protocol', 'project', 'workspace', 'engine', 'source'],
  mcp: ['protocol', 'project', 'workspace', 'engine', 'source'],
  cli: ['protocol', 'project', 'workspace', 'engine', 'source', 'mcp'],
};
const WITHOUT_IO = ['protocol', 'types', 'model', 'query', 'search', 'ranking', 'present', 'engine'];

const forbid = (regex, message) => ({ regex, message: `${message} See docs/architecture.md.` });
const restrict = (files, patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

function serverLayer([layer, allowed]) {
  const others = Object.keys(MAY_IMPORT).filter((other) => other !== layer && !allowed.includes(other));
  const up = ['protocol', 'engine'].includes(layer) ? '\\./' : '(\\.\\./)+';
  const patterns = [
    forbid(`^${up}(${others.join('|')})(/|$)|/(extension|media)/`, 'That is against the flow of data.'),
    layer !== 'rustdoc' && forbid('/rustdoc/format$', 'No JSON shape leaves the reader.'),
    layer !== 'project' && { ...forbid('child_process$', 'Only project/ starts programs.'), allowTypeImports: true },
    layer !== 'lsp' && forbid('^vscode', 'Only lsp/ knows the transport.'),
    WITHOUT_IO.includes(layer) &&
      forbid('^(node:)?(fs|net|https?|os|process|readline)(/|$)|/index/build$', 'This layer does no I/O.'),
  ];
  return restrict([`server/${layer}/**/*.ts`, `server/${layer}.ts`], patterns.filter(Boolean));
}

const onlyProtocol = forbid('/server/(?!protocol$)', 'The editor knows only the protocol.');
const SETS_HTML = ['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'setHTMLUnsafe', 'createContextualFragment'];

export default defineConfig(
  { ignores: ['dist', 'out', '.vscode-test', '**/target'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: ['error', 'smart'] } },
  {
    files: ['server/**/*.ts', 'extension/**/*.ts', 'media/**/*.ts', 'common/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      // Segments hold tags and kinds as plain numbers in typed arrays.
      '@typescript-eslint/no-unsafe-enum-comparison': 'off',
    },
  },
  Object.entries(MAY_IMPORT).map(serverLayer),
  restrict(
    ['extension/**/*.ts'],
    [onlyProtocol, forbid('/media/', 'What the extension and the page share is in common/.')],
  ),
  restrict(
    ['media/**/*.ts', 'common/**/*.ts'],
    [
      onlyProtocol,
      forbid('^(vscode|node:)', 'The page runs in a browser.'),
      forbid('/extension/', 'What the extension and the page share is in common/.'),
    ],
  ),
  {
    files: ['media/**/*.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        ...SETS_HTML.map((property) => ({ property, message: 'Set text, never HTML.' })),
      ],
    },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['test/**'], languageOptions: { globals: { ...globals.mocha, ...globals.browser } } },
);
