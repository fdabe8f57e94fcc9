// Excel workbooks. Each sheet may be the table, and a row's number stands for its line.
import { type CellObject, read, utils, type WorkBook, type WorkSheet } from '@e965/xlsx';
import { unzipSync, zipSync } from 'fflate';
import { InputError, messageOf } from '../../base/errors.ts';
import { cleanCell } from '../cells/cell.ts';
import { MOST_COLUMNS, MOST_NESTING, MOST_UNPACKED_BYTES, TOO_DEEP } from '../file/limits.ts';
import type { ReadOptions } from '../file/options.ts';
import type { Source } from '../file/text-file.ts';
import { type Candidate, LIKENESS } from '../table/grid.ts';
import { rowCandidate } from '../table/grid-from-rows.ts';
import type { Line } from '../table/row.ts';

const SAVE_AS = 'Save it as .xlsx or CSV.';

function checkNesting(xml: Uint8Array, file: string): void {
  let depth = 0;
  for (const [, closes, empty] of Buffer.from(xml)
    .toString('latin1')
    .matchAll(/<(\/?)[\w:][^<>]*?(\/?)>/g)) {
    if (!empty) depth += closes ? -1 : 1;
    if (depth > MOST_NESTING) throw new InputError(TOO_DEEP, { file });
  }
}

/** Unpacks within the limits and packs again, so that the library sees only what was measured. */
function checkedArchive(bytes: Buffer, file: string): Uint8Array {
  let size = 0;
  const parts = unzipSync(bytes, {
    filter({ name, originalSize, size: packedSize }) {
      if (!/\.(xml|rels|bin)$/i.test(name)) return false;
      size += Math.max(originalSize, packedSize);
      if (size > MOST_UNPACKED_BYTES)
        throw new InputError(`unpacks to more than the limit of ${MOST_UNPACKED_BYTES / 2 ** 20} MiB`, {
          file,
        });
      return true;
    },
  });
  if (!Object.keys(parts).some((name) => /^xl\/workbook/i.test(name)))
    throw new InputError('is a zip archive, but not an Excel workbook', { file, advice: SAVE_AS });
  for (const [name, part] of Object.entries(parts)) if (!name.endsWith('.bin')) checkNesting(part, file);
  return zipSync(parts, { level: 0 });
}

function parseWorkbook(bytes: Buffer, file: string): WorkBook {
  try {
    const data = bytes.toString('latin1', 0, 2) === 'PK' ? checkedArchive(bytes, file) : bytes;
    // Stubs keep formulas that have no stored value. Without WTF, a sheet that is damaged would be left out.
    return read(data, { cellNF: true, cellHTML: false, cellText: false, sheetStubs: true, WTF: false });
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`cannot be read as an Excel workbook: ${messageOf(error).slice(0, 200)}`, {
      file,
      advice: SAVE_AS,
    });
  }
}

/** What cannot be a time stays text, so that it is refused in a column that is used. */
function textOf(cell: CellObject): string {
  if (cell.t === 'e') return '#ERROR';
  if (cell.t === 'z' || cell.v === undefined) return cell.f ? `=${cell.f} (never calculated)` : '';
  if (typeof cell.v !== 'number') return cleanCell(String(cell.v));
  const format = String(cell.z ?? '');
  const literal = /^[#0.,]+(?:\\? )?"\s*(\p{L}+)"$/u.exec(format)?.[1] ?? '';
  if (/[dmyhs]/i.test(format.replace(/"[^"]*"|\[[^\]hms]*\]|\\.|\[\w{3,}\]|\[\$[^\]]*\]/gi, '')))
    return `date or time of day ${cell.v}`;
  // Excel keeps 15 digits, and what lies beyond them in a sum such as 0.1 + 0.2 is noise.
  const value = Number.isInteger(cell.v) ? cell.v : Number(cell.v.toPrecision(15));
  return `${value} ${literal}`.trim();
}

function linesOf(sheet: WorkSheet): Line[] {
  const rows = new Map<number, string[]>();
  for (const address of Object.keys(sheet)) {
    const text = address.startsWith('!') ? '' : textOf(sheet[address]);
    if (text === '') continue;
    const { r, c } = utils.decode_cell(address);
    const cells = rows.get(r) ?? [];
    // One column past the limit is enough to have the sheet refused.
    cells[Math.min(c, MOST_COLUMNS)] = text;
    rows.set(r, cells);
  }
  return [...rows]
    .sort(([a], [b]) => a - b)
    .map(([row, cells]) => ({ line: row + 1, cells: Array.from(cells, (cell) => cell ?? '') }));
}

export function sheetCandidates(bytes: Buffer, source: Source, options: ReadOptions): Candidate[] {
  const { SheetNames, Sheets, Workbook } = parseWorkbook(bytes, source.file);
  return SheetNames.map((table, index) => {
    const lines = linesOf(Sheets[table] ?? {});
    const candidate = rowCandidate({ source, format: 'sheet', table, lines, usualMark: '.' }, options);
    const isHidden = Boolean(Workbook?.Sheets?.[index]?.Hidden) && candidate.likeness > LIKENESS.nothing;
    // A hidden sheet is taken only if no other will do.
    return { ...candidate, line: undefined, likeness: candidate.likeness - (isHidden ? 0.5 : 0) };
  });
}
