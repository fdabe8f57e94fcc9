import { parseHeader } from './columns.ts';
import type { JsonDocument } from './json.ts';
import { quoted } from './quantity.ts';
import { type Grid, MOST_ROWS } from './sheet.ts';

const MOST_KEYS = 200;

/** A JSON array of objects as a grid, with their keys for a header. */
export function jsonGrid(document: JsonDocument, usual: string): Grid {
  const { root, source } = document;
  if (root.type !== 'array') document.fail(root, `must be an array of objects with the keys ${usual}`);
  const items = root.children ?? [];
  if (items.length > MOST_ROWS) document.fail(root, `has more than the limit of ${MOST_ROWS} entries`);

  const headers = items.length === 0 ? usual.split(',').map(parseHeader) : [];
  const rows = items.map((item) => {
    const cells: string[] = [];
    for (const [key, value] of document.members(item, 'each entry')) {
      const header = parseHeader(key);
      let column = headers.findIndex((other) => other.key === header.key && other.unit === header.unit);
      if (column < 0) column = headers.push(header) - 1;
      if (column >= MOST_KEYS) document.fail(value, `has more than the limit of ${MOST_KEYS} different keys`);
      if (cells[column] !== undefined) document.fail(value, `the key ${quoted(key)} is there twice`);
      // Nested values are harmless under a key that is not used, and no number under one that is.
      cells[column] = value.children ? `[${value.type}]` : document.textOf(value, key).trim();
    }
    return { line: document.lineOf(item), cells };
  });
  return { source, headers, headerLine: rows[0]?.line ?? 1, rows, usualMark: '.' };
}
