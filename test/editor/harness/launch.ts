// Starts a real VS Code with a new profile: the desktop one where it can be had and shown, else code-server.
import { execFileSync, spawn } from 'node:child_process';
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { downloadAndUnzipVSCode, resolveCliPathFromVSCodeExecutablePath } from '@vscode/test-electron';
import { _electron, chromium, type Page } from 'playwright-core';
import { ensureCodeServer, type CodeServer } from './code-server';

export interface Launch {
  /** An empty folder for the profile. */
  home: string;
  /** A folder, or a .code-workspace file. */
  open: string;
  vsix: string;
  /** Folders of further extensions. */
  extensions?: Record<string, string>;
  restricted?: boolean;
  env: Record<string, string>;
}

export interface Window {
  page: Page;
  close(): Promise<void>;
}

const SETTINGS = {
  'chat.disableAIFeatures': true,
  // What moves by itself is drawn again and again, without a GPU.
  'editor.cursorBlinking': 'solid',
  'workbench.reduceMotion': 'on',
  'editor.minimap.enabled': false,
  // With it, a paste waits for extensions, and the next key cancels it.
  'editor.pasteAs.enabled': false,
  'editor.quickSuggestions': { other: 'off' },
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'files.simpleDialog.enable': true,
  'git.enabled': false,
  'json.schemaDownload.enable': false,
  'remote.autoForwardPorts': false,
  'security.workspace.trust.startupPrompt': 'never',
  'telemetry.telemetryLevel': 'off',
  'update.mode': 'none',
  'window.dialogStyle': 'custom',
  'window.menuStyle': 'custom',
  'window.titleBarStyle': 'custom',
  'workbench.enableExperiments': false,
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'workbench.startupEditor': 'none',
  'workbench.trustedDomains.promptInTrustedWorkspace': true,
  'workbench.welcomePage.walkthroughs.openOnInstall': false,
};
const VIEWPORT = { width: 1280, height: 800 };

let installed: Promise<string | CodeServer> | undefined;

export async function launch(options: Launch): Promise<Window> {
  const editor = await (installed ??= ensureEditor());
  const { home, extensions = {} } = options;
  mkdirSync(join(home, 'data/User'), { recursive: true });
  writeFileSync(join(home, 'data/User/settings.json'), JSON.stringify(SETTINGS));
  // A profile's first start takes in the folders that it finds.
  for (const [id, folder] of Object.entries(extensions))
    cpSync(folder, join(home, 'extensions', id), { recursive: true });
  const profile = ['--user-data-dir', join(home, 'data'), '--extensions-dir', join(home, 'extensions')];
  const flags = ['--disable-telemetry', ...(options.restricted ? [] : ['--disable-workspace-trust'])];
  // Inside another VS Code's terminal, these would hand the window to that one. The certificates only slow each start.
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(VSCODE_|ELECTRON_|CODE_SERVER_|PORT$|NODE_EXTRA_CA_CERTS$)/.test(name),
  );
  // Unless it was started from a command line, the editor takes its PATH from a login shell.
  const env = { ...Object.fromEntries(inherited), VSCODE_CLI: '1', ...options.env } as Record<string, string>;
  const start = { ...options, env, profile, flags };
  return typeof editor === 'string' ? launchDesktop(editor, start) : launchServer(editor, start);
}

async function ensureEditor() {
  const version = process.env.RUST_TYPE_SEARCH_TEST_CODE_SERVER;
  const hasScreen = process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY;
  if (version || !hasScreen) return ensureCodeServer(version);
  return downloadAndUnzipVSCode().catch((error) => {
    console.log(`VS Code could not be downloaded (${error}), so code-server is used.`);
    return ensureCodeServer();
  });
}

type Start = Launch & { profile: string[]; flags: string[] };

async function launchDesktop(executablePath: string, { open, vsix, env, profile, flags }: Start): Promise<Window> {
  // On Windows the command line is a batch file, which only a shell can start.
  const shell = process.platform === 'win32';
  const [cli, ...args] = [
    resolveCliPathFromVSCodeExecutablePath(executablePath),
    ...profile,
    '--install-extension',
    vsix,
  ].map((word) => (shell ? `"${word}"` : word));
  execFileSync(cli, args, { shell });
  const app = await _electron.launch({
    executablePath,
    args: [...profile, ...flags, '--skip-release-notes', open],
    env,
  });
  const page = await app.firstWindow();
  await page.setViewportSize(VIEWPORT);
  return { page, close: () => app.close() };
}

async function launchServer(editor: CodeServer, start: Start): Promise<Window> {
  const { home, open, vsix, profile, flags } = start;
  // No marketplace, and nothing written outside the profile.
  const env = { ...start.env, EXTENSIONS_GALLERY: '{}', XDG_DATA_HOME: home, XDG_CACHE_HOME: home };
  const args = [editor.entry, '--config', devNull, ...profile];
  execFileSync(editor.node, [...args, '--install-extension', vsix], { env, stdio: 'pipe' });

  const local = ['--bind-addr', '127.0.0.1:0', '--auth', 'none', '--disable-proxy', '--disable-update-check'];
  const server = spawn(editor.node, [...args, ...flags, ...local], { env, detached: true, stdio: 'pipe' });
  const stopServer = () => {
    process.off('exit', stopServer);
    if (server.exitCode === null && server.signalCode === null) process.kill(-server.pid!, 'SIGKILL');
  };
  process.on('exit', stopServer);
  const address = await new Promise<string>((resolve, reject) => {
    let output = '';
    const read = (chunk: Buffer) => {
      output += chunk;
      const address = /http:\/\/127\.0\.0\.1:\d+\//.exec(output);
      if (address) resolve(address[0]);
    };
    server.stdout.on('data', read);
    server.stderr.on('data', read);
    server.on('error', reject).on('exit', () => reject(new Error(`code-server ended:\n${output}`)));
  });

  const browser = await chromium.launch({
    executablePath: editor.chromium,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-proxy-server',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
  const page = await browser.newPage({
    viewport: VIEWPORT,
    locale: 'en-US',
    permissions: ['clipboard-read', 'clipboard-write'],
  });
  const query = new URLSearchParams({ [open.endsWith('.code-workspace') ? 'workspace' : 'folder']: open });
  await page.goto(`${address}?${query}`, { timeout: 0 });
  return { page, close: () => browser.close().finally(stopServer) };
}
