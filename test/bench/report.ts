// Figures, and the Markdown that shows them. Tables go to stdout and progress to stderr.

export function progress(message: string): void {
  console.error(`[${Math.round(process.uptime())} s] ${message}`);
}

export function printTable(title: string, headings: string[], rows: string[][]): void {
  const line = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  console.log([`### ${title}`, '', line(headings), line(headings.map(() => '---')), ...rows.map(line), ''].join('\n'));
}

/** The value that this share of the values do not exceed. NaN if there are none. */
export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil(share * values.length) - 1)] ?? NaN;
}

export function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** To about three digits. NaN stands for a figure that was not measured. */
export function figure(value: number, unit = ''): string {
  if (!Number.isFinite(value)) return 'n/a';
  const digits = value >= 100 ? 0 : value >= 10 ? 1 : 2;
  return value.toLocaleString('en-US', { maximumFractionDigits: digits }) + unit;
}

export const millis = (value: number): string => figure(value, ' ms');
export const megabytes = (bytes: number): string => figure(bytes / 2 ** 20, ' MB');
export const times = (ratio: number): string => figure(ratio, '×');
export const percent = (share: number): string => figure(100 * share, '%');

/** Whether `value` is within `limit`, if both were measured. */
export function verdict(value: number, limit: number): string {
  return Number.isNaN(value) || Number.isNaN(limit) ? 'n/a' : met(value <= limit);
}

export function met(holds: boolean): string {
  return holds ? 'yes' : '**no**';
}
