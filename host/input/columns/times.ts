// Reads the times of a table into one unit: the finest that the file names.
import type Fraction from 'fraction.js';
import { quoted } from '../../base/text.ts';
import type { TimeUnit } from '../../model/time.ts';
import { convert, finestUnit, isRate, parseForeignUnit, parseMeasure, parseUnit } from '../cells/quantity.ts';
import { withoutRemark } from '../cells/remarks.ts';
import { isFactor } from '../cells/title-words.ts';
import type { TimeRole } from '../cells/vocabulary.ts';
import type { DecimalMark } from '../file/options.ts';
import type { Grid } from '../table/grid.ts';
import type { Column } from './column.ts';
import { decimalMarkOf } from './decimal-mark.ts';

export interface TimeCell {
  text: string;
  line: number;
  column: Column;
  role: TimeRole;
  /** The role, as this kind of file calls it. */
  what: string;
  /** What a column of units, or the file as a whole, says. */
  rowUnit: string | undefined;
}

type Measure = ReturnType<typeof parseMeasure> & { cell: TimeCell };

function measure(cell: TimeCell, mark: DecimalMark, notesAreUnits: boolean, { source }: Grid): Measure {
  const { text, line, column, role, what, rowUnit } = cell;
  const { header } = column;
  const { text: figure, remark } = withoutRemark(text);
  if (remark) source.warn('a remark does not alter its figure', line, remark);
  let { value, unit, foreignUnit } = parseMeasure(figure, what, { file: source.file, line }, mark);
  if (!unit && !foreignUnit) ({ unit, foreignUnit } = header);
  if (!unit && !foreignUnit) {
    if (role === 'rate') unit = 'hz';
    else if (rowUnit) [unit, foreignUnit] = [parseUnit(rowUnit), parseForeignUnit(rowUnit) ?? rowUnit];
    else [unit, foreignUnit] = [source.options.unit, notesAreUnits ? header.note : undefined];
  }
  if (role === 'rate' && foreignUnit && !unit) {
    const cause = `${quoted(header.title)} is in ${foreignUnit}, which cannot be converted`;
    throw source.error(cause, line, 'Give the rate in Hz, or a period.');
  }
  if (isRate(unit) && role !== 'rate' && role !== 'period')
    throw source.error(`${what} must be a time, not a rate`, line);
  return { cell, value, unit, foreignUnit: unit ? undefined : foreignUnit };
}

/** A unit that cannot be converted does no harm as long as there is no other. Gives that unit. */
function soleForeignUnit(measures: Measure[], { source, headerLine }: Grid): string | undefined {
  const foreign = measures.find(({ foreignUnit }) => foreignUnit);
  const clash =
    foreign &&
    measures.find(({ unit, foreignUnit }) => unit ?? (foreignUnit && foreignUnit !== foreign.foreignUnit));
  if (!clash) return foreign?.foreignUnit;
  const { column, line, text } = foreign.cell;
  const isNote = column.header.note === foreign.foreignUnit;
  const cause = `${quoted(column.header.title)} is in ${isNote ? quoted(foreign.foreignUnit ?? '') : foreign.foreignUnit}, which cannot be converted to match ${quoted(clash.cell.column.header.title)} in ${clash.unit ?? clash.foreignUnit}`;
  const how = /cycles|ticks/.test(`${foreign.foreignUnit}`) && ' Divide cycles or ticks by their rate.';
  const advice = `Write all times in one unit, or each in ns, us, ms or s.${how || ''}${isNote ? ' If that is no unit, give --unit.' : ''}`;
  throw source.error(cause, /\p{L}$/u.test(text) ? line : headerLine, advice);
}

interface Times {
  unit: TimeUnit | null;
  /** One for each cell. */
  values: Fraction[];
  /** The units that each column was taken to have. */
  units: Map<Column, Set<string>>;
}

export function readTimes(cells: TimeCell[], grid: Grid): Times {
  const { file, options, error, warn } = grid.source;
  const mark = options.decimal ?? decimalMarkOf(cells, grid);
  // Beside "Period (ms)", what stands in the brackets of "WCET (bogomips)" is a unit too.
  const notesAreUnits = cells.some(({ column }) => column.header.unit ?? column.header.foreignUnit);
  const measures = cells.map((cell) => measure(cell, mark, notesAreUnits, grid));
  const telling = measures.filter(({ value }) => value.n !== 0n);
  const foreignUnit = soleForeignUnit(telling, grid);

  const named = new Set(measures.flatMap(({ unit }) => (unit && !isRate(unit) ? unit : [])));
  const bare = telling.find((own) => own.unit === undefined && own.foreignUnit === undefined)?.cell;
  if (bare && named.size > 1) {
    const cause = `${bare.what} has no unit, and the file uses several (${[...named].join(', ')})`;
    throw error(cause, bare.line, 'Add the unit, or give --unit.');
  }
  // Unlike a unit, a factor is not likely to be meant for the other columns too.
  if (bare && foreignUnit && isFactor(foreignUnit)) {
    const cause = `${bare.what} has no factor, but other times are in ${foreignUnit}`;
    throw error(cause, bare.line, 'Write all times in one unit.');
  }
  const unit = foreignUnit ? null : (finestUnit(named) ?? options.unit ?? null);
  const common = foreignUnit ?? unit;
  if (bare && (foreignUnit || named.size === 1))
    warn(`${bare.what} has no unit, so it is read in ${common} like the other times`, bare.line);

  const units = new Map<Column, Set<string>>();
  for (const { cell, unit: own = common } of measures) {
    const spelt = own?.replace(/hz$/, 'Hz').replace('mHz', 'MHz');
    if (spelt) units.set(cell.column, (units.get(cell.column) ?? new Set()).add(spelt));
  }
  const values = measures.map((own) =>
    foreignUnit ? own.value : convert(own, unit, own.cell.what, { file, line: own.cell.line }),
  );
  return { unit, values, units };
}
