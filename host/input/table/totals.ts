// Spreadsheets often have a row of sums. Its name alone does not make it one: its place and its numbers must agree.
import { quoted } from '../../base/text.ts';
import { isEmpty, isNumeric, roughValue } from '../cells/cell.ts';
import { claimOf, LIMIT_CLAIM } from '../cells/title-meaning.ts';
import { MOST_TABLES } from '../file/limits.ts';
import type { Grid } from './grid.ts';
import type { Row } from './row.ts';

/** How many of the last rows may be sums, means and the like. */
const FOOTER_ROWS = 5;
const SUM =
  /\b(sub)?total(s|e)?\b|^(tot|totaal|gesamt|sum|summ?[ae]|somm?[ae]|razem|celkem|toplam|overall|all|combined|system)\b|^(итого|всего|合计|总计|合計|합계|[σ∑]$)/i;
const FIGURE =
  /^(average|avg|mean|hyper-?period|lcm)\b|^(total )?(cpu |processor )?(utili[sz]ation\b|(u|load|count) ?($|[:=(]))|^(max|min)(imum)?\W*$/i;
/** No task is likely to have this name. */
const TOTAL = /^\W*((grand|sub) ?)?(totals?|sum)\W*$/i;

type Figure = (values: number[]) => number;
const gcd = (a: number, b: number): number => (b > 1e-9 && b < Infinity ? gcd(b, a % b) : a);
const sum: Figure = (values) => values.reduce((all, value) => all + value, 0);
const lcm: Figure = (values) => values.reduce((all, value) => (all / gcd(all, value) || 1) * value, 0);
const mean: Figure = (values) => sum(values) / values.length;
const most: Figure = (values) => Math.max(...values);
const least: Figure = (values) => Math.min(...values);

/** Whether a row has, in each of these columns that it fills, one of these figures of some other rows. */
function sumsUp(row: Row, others: Row[], columns: number[], figures: Figure[]): boolean {
  return columns.every((column) => {
    const [own = 0, ...values] = [row, ...others].map(({ cells }) => roughValue(cells[column] ?? ''));
    const isNear = (figure: Figure): boolean => Math.abs(own - figure(values.filter(Boolean))) <= 0.005 * own;
    return isEmpty(row.cells[column] ?? '') || figures.some(isNear);
  });
}

export function withoutTotals(grid: Grid): Grid {
  const columnsOf = (roles: RegExp): number[] =>
    grid.headers.flatMap((header, index) => (roles.test(claimOf(header) ?? '') ? index : []));
  const [name] = columnsOf(/^name$/);
  const [work, limits] = [columnsOf(/^(wcet|remaining|[ce]|time)$/), columnsOf(LIMIT_CLAIM)];
  const lacks = ({ cells }: Row, columns: number[]): boolean =>
    columns.length > 0 && !columns.some((column) => isNumeric(cells[column] ?? ''));
  const labelOf = ({ cells }: Row): string =>
    (cells[name ?? -1] || cells.find((cell) => /^[*_]*\p{L}/u.test(cell)) || '').replace(/^[*_]+/, '');
  const isName = (label: string): boolean => label !== '' && !SUM.test(label) && !FIGURE.test(label);
  const lastName = grid.rows.map(labelOf).findLastIndex(isName);
  const footer = Math.max(1, grid.rows.length - FOOTER_ROWS, lastName + 1);
  const [rows, skipped]: [Row[], string[]] = [[], [...grid.skipped]];
  let [sinceTotal, tried] = [0, 0];

  /** A row that cannot be a task may also be a subtotal, or stand above all others. */
  function isPartTotal(row: Row, label: string, isLast: boolean): boolean {
    if (isLast && FIGURE.test(label)) return true;
    if (lacks(row, work))
      return isLast && (TOTAL.test(label) || (lacks(row, limits) && (name !== undefined || label !== '')));
    if (!SUM.test(label)) return rows.length > 1 && sumsUp(row, rows, work, [sum]);
    const groups = [rows, rows.slice(sinceTotal), grid.rows.slice(1)];
    return tried++ < MOST_TABLES && groups.some((group) => sumsUp(row, group, work, [sum]));
  }

  function isWholeTotal(row: Row, label: string): boolean {
    if (SUM.test(label) && sumsUp(row, rows, work, [sum])) {
      if (sumsUp(row, rows, limits, [sum, lcm, mean, most, least])) return true;
      if (TOTAL.test(label))
        grid.source.leaveOut(
          label,
          'its work is a total, but its other times are none; rename it if it is a task',
          row.line,
        );
      return TOTAL.test(label);
    }
    const figures = FIGURE.test(label) ? [mean, most, least] : label === '' && lastName >= 0 ? [sum] : [];
    return rows.length > 1 && figures.some((figure) => sumsUp(row, rows, [...work, ...limits], [figure]));
  }

  for (const [index, row] of grid.rows.entries()) {
    const [label, isLast] = [labelOf(row), index >= footer];
    const isPart = (isLast || SUM.test(label)) && (lacks(row, work) || lacks(row, limits));
    if (isPart ? isPartTotal(row, label, isLast) : isLast && work.length > 0 && isWholeTotal(row, label)) {
      skipped.push(`the totals on line ${row.line}`);
      sinceTotal = rows.length;
      continue;
    }
    rows.push(row);
    if (TOTAL.test(label))
      grid.source.warn(`${quoted(label)} is read as a task: it does not sum up the table`, row.line);
  }
  return { ...grid, rows, skipped };
}
