import * as vscode from 'vscode';
import type { Configuration, IndexSettings, SearchParams } from '../server/protocol';

export const SECTION = 'rustTypeSearch';

/** The key under `rustTypeSearch` of each setting that the server indexes by. */
const INDEX_KEYS: Record<keyof IndexSettings, string> = {
  features: 'cargo.features',
  noDefaultFeatures: 'cargo.noDefaultFeatures',
  cargoPath: 'cargo.path',
  cargoArgs: 'cargo.extraArgs',
  cargoEnv: 'cargo.extraEnv',
  dependencies: 'index.dependencies',
  devDependencies: 'index.devDependencies',
  privateItems: 'index.privateItems',
  rustdocJson: 'index.rustdocJson',
};

export function serverConfiguration(): Configuration {
  const settings = vscode.workspace.getConfiguration(SECTION);
  return {
    settings: Object.fromEntries(Object.entries(INDEX_KEYS).map(([name, key]) => [name, settings.get(key)])),
    trusted: vscode.workspace.isTrusted,
  };
}

export function affectsIndex(change: vscode.ConfigurationChangeEvent): boolean {
  return Object.values(INDEX_KEYS).some((key) => change.affectsConfiguration(`${SECTION}.${key}`));
}

export function searchSettings(): Pick<SearchParams, 'asWritten' | 'unstable'> {
  const settings = vscode.workspace.getConfiguration(SECTION);
  return { asWritten: settings.get('search.asWritten') === true, unstable: settings.get('search.unstable') !== false };
}

export function isHoverEnabled(document: vscode.TextDocument): boolean {
  return vscode.workspace.getConfiguration(SECTION, document).get('hover.enable') !== false;
}
