// Tasks whose values each carry a key, as in JSON, YAML and `{ .wcet = 2, .period = 7 }`.
import { quoted } from '../../base/text.ts';
import { cleanCell } from '../cells/cell.ts';
import { claimOf, claimsOf } from '../cells/title-meaning.ts';
import { type Header, keyOf, parseHeader } from '../cells/title-words.ts';
import { MOST_COLUMNS } from '../file/limits.ts';
import { checkGridSize, type Grid, nameColumns } from './grid.ts';
import type { Row } from './row.ts';

export interface Field {
  /** Several for a value in an inner object. */
  path: string[];
  text: string;
  /** Of a block that the text only stands for: why it could change the verdict, if it could. */
  concern?(): string | undefined;
}

export interface TaskRecord {
  line: number;
  label?: string | undefined;
  fields: Field[];
}

/** An inner key such as `timing.wcet` stands for itself, unless an outer one says the same. */
export function headersOf(records: readonly TaskRecord[]): Map<string, Header> {
  const paths = new Map<string, string[]>();
  for (const { fields } of records)
    for (const { path } of fields) if (paths.size <= MOST_COLUMNS) paths.set(path.join('.'), path);
  const outer = claimsOf([...paths].flatMap(([title, path]) => (path.length === 1 ? title : [])));
  return new Map(
    [...paths].map(([title, path]) => {
      const inner = parseHeader(path.at(-1) as string);
      const claim = claimOf(inner);
      const standsAlone = claim !== undefined && claim !== 'name' && !outer.includes(claim);
      return [title, standsAlone ? { ...inner, title } : parseHeader(title)];
    }),
  );
}

type About = Pick<Grid, 'source' | 'format' | 'table' | 'skipped' | 'settings'>;

export function recordGrid(records: readonly TaskRecord[], about: About): Grid {
  const { columns } = about.source.options;
  const byTitle = headersOf(records);
  checkGridSize(about.source, records, byTitle.size);
  const keys = [...new Set([...byTitle.values()].map(keyOf))];
  const headers = keys.map((key) => [...byTitle.values()].find((header) => keyOf(header) === key) as Header);
  const columnOf = new Map([...byTitle].map(([title, header]) => [title, keys.indexOf(keyOf(header))]));
  const rows = records.map(({ line, label, fields }): Row => {
    const cells: string[] = [];
    for (const { path, text, concern } of fields) {
      const why = concern?.();
      if (why) about.source.leaveOut(path.join('.'), why, line);
      const column = columnOf.get(path.join('.')) as number;
      if (cells[column] !== undefined && claimOf(headers[column] as Header))
        throw about.source.error(`the key ${quoted(path.join('.'))} is there twice`, line);
      cells[column] = cleanCell(text);
    }
    return { line, label, cells };
  });
  // Keys have no order that could be relied on, so names that the keys have anyway change nothing.
  const claims = claimsOf(headers);
  const isNew = columns?.some((name) => !claims.includes(claimOf(name) ?? ''));
  const grid = { ...about, headers, headerLine: rows[0]?.line ?? 1, rows, usualMark: '.' } as const;
  return nameColumns(grid, isNew ? columns : undefined);
}
