// Each is far above real use. A file past one is refused before it costs much time or memory.
export const MOST_BYTES = 4 * 2 ** 20;
/** A workbook's XML spends about four times as much on a table as text does. */
export const MOST_UNPACKED_BYTES = 4 * MOST_BYTES;
/** For the library that parses a workbook. It gets a second more for each MiB. */
export const WORKBOOK_SECONDS = 5;
export const WORKBOOK_MEGABYTES = 384;
export const MOST_ROWS = 10_000;
export const MOST_COLUMNS = 200;
/** Rows above the header, comments included. */
export const MOST_TITLE_ROWS = 200;
/** In JSON, YAML or code, where the rows can be counted only after all is parsed. */
export const MOST_VALUES = 20 * MOST_ROWS;
export const MOST_NESTING = 64;
/** Sheets, Markdown tables, lists. */
export const MOST_TABLES = 200;

export const tooMany = (things: string, most: number): string =>
  `has more than the limit of ${most} ${things}`;

export const TOO_LARGE = `is larger than the limit of ${MOST_BYTES / 2 ** 20} MiB`;
export const TOO_MANY_VALUES = tooMany('values', MOST_VALUES);
export const TOO_DEEP = `is nested deeper than the limit of ${MOST_NESTING} levels`;
