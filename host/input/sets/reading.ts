// How a file was understood, as data and in words.
import { plural, quoted, shortList } from '../../base/text.ts';
import type { JobSet, TaskSet } from '../../model/tasks.ts';
import type { TimeUnit } from '../../model/time.ts';
import { LABEL_TITLE } from '../table/grid.ts';

export interface ColumnReading {
  /** Its title or key, or `column 2` if it has none. */
  column: string;
  /** What it became: `name`, `id`, `wcet`, `remaining`, `period`, `rate`, `deadline`, `offset`, `arrival`, and so on. */
  as: string;
  /** The unit or units that its times were taken to have. */
  unit: string | null;
  /** For a deadline: `absolute`, or what it counts from: `release`, `arrival` or `now`. */
  from?: string;
}

/** How a file was understood. */
export interface Reading {
  /** Such as `CSV`, `Markdown`, `YAML` or `rt-app`. */
  format: string;
  /** The sheet, table or list, where the file can have several. */
  table: string | null;
  kind: 'tasks' | 'jobs';
  count: number;
  /** The unit of the results. */
  unit: TimeUnit | null;
  columns: ColumnReading[];
  /** What the file leaves out and was filled in, such as `deadline = period`. */
  assumed: string[];
  /** The columns or keys that have no part in the answer. */
  unused: string[];
  /** The rows, tasks or tables that have none. */
  skipped: string[];
  /** All this in one line. */
  text: string;
}

export type ReadTaskSet = TaskSet & { reading: Reading };
export type ReadJobSet = JobSet & { reading: Reading };

const title = (column: string): string =>
  column === LABEL_TITLE || /^column \d+$/.test(column) ? column : quoted(column.replace(/\s+/g, ' '));

function describeColumn({ column, as, unit, from }: ColumnReading): string {
  const anchor = from === 'absolute' ? from : from && `from ${from}`;
  const details = [unit, anchor].filter(Boolean).join(', ');
  return `${as} = ${title(column)}${details ? ` (${details})` : ''}`;
}

type Keyed = Pick<Reading, 'format' | 'assumed' | 'unused' | 'skipped'> & { uses: [string, string][] };

/** For a format with fixed keys, whose times all have one unit and whose deadlines are relative. */
export function keyedSet(set: TaskSet & { unit: TimeUnit }, { uses, ...parts }: Keyed): ReadTaskSet {
  const [{ unit }, count] = [set, set.tasks.length];
  const columns = uses.map(([column, as]) => ({
    column,
    as,
    unit: /name|type|copies|processor/.test(as) ? null : unit,
    ...(as === 'deadline' && { from: 'release' }),
  }));
  return { ...set, reading: readingOf({ ...parts, table: null, kind: 'tasks', count, unit, columns }) };
}

export function readingOf(parts: Omit<Reading, 'text'>): Reading {
  const { format, table, kind, count, columns, assumed, unused, skipped } = parts;
  const left = [shortList(unused.map(title)), shortList(skipped, 6)].filter(Boolean);
  const clauses = [
    [...columns.map(describeColumn), ...assumed].join(', '),
    ...(columns.some(({ unit }) => unit) ? [] : ['no unit']),
    `not used: ${left.join(', ') || 'nothing'}`,
  ];
  const origin = table === null ? format : `${format} ${quoted(table)}`;
  return { ...parts, text: `${plural(count, kind.slice(0, -1))} from ${origin}: ${clauses.join('; ')}` };
}
