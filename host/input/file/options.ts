import type { TimeUnit } from '../../model/time.ts';

/** Which sign a file uses between the whole part and the decimals. */
export type DecimalMark = '.' | ',';

export interface ReadOptions {
  /** Names the columns in their order, or only the leading ones: `['name', 'wcet', 'period']`. `-` skips one. */
  columns?: string[] | undefined;
  /** The unit of times that have none of their own. */
  unit?: TimeUnit | undefined;
  /** Settles what `1,500` or `1.500` means where a file leaves that open. */
  decimal?: DecimalMark | undefined;
  /** Such as `windows-1251`, for a file that is not Unicode. */
  encoding?: string | undefined;
  /** Of a file that spreads its tasks over processors: the one whose tasks to take, or `all` to put all on one. */
  processor?: number | string | undefined;
  /** Of a file with several tables, sheets or lists of tasks: the name of one, or its number from 1. */
  table?: number | string | undefined;
  /** Columns, keys or tables to leave out, by their names, even if they could change the verdict. */
  ignore?: string[] | undefined;
  onWarning?: ((message: string) => void) | undefined;
}
