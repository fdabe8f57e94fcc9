// Excel workbooks. Each sheet may be the table, and a row's number stands for its line.
import type { CellObject, WorkBook, WorkSheet } from '@e965/xlsx';
import { type UnzipFileFilter, unzipSync, zipSync } from 'fflate';
import { InputError, messageOf } from '../../base/errors.ts';
import { cleanCell } from '../cells/cell.ts';
import { MOST_COLUMNS, MOST_NESTING, MOST_UNPACKED_BYTES, TOO_DEEP } from '../file/limits.ts';
import type { Source } from '../file/source.ts';
import { type Candidate, LIKENESS } from '../table/grid.ts';
import { rowCandidate } from '../table/grid-from-rows.ts';
import type { Line } from '../table/row.ts';
import { parseInThread } from './workbook-library.ts';

/** Or else a comment or CDATA, which has neither group. */
const TAG = /<(\/?)[\w:](?:[^<>"']|"[^"<]*"|'[^'<]*')*?(\/?)>|<!(?:--|\[CDATA\[)[\s\S]*?(?:-->|\]\]>|$)/g;
const SHEET = /worksheets\/[^/]+$/i;
/** Each sheet that cannot be unpacked costs another pass over the archive. */
const MOST_SPOILT = 10;
const SAVE_AS = 'Save it as .xlsx or CSV.';

/** Without its links, which are of no use here. Null if it is damaged in a way that the library would pass over. */
function checkedXml(name: string, part: Uint8Array, source: Source): Uint8Array | null {
  const xml = Buffer.from(part).toString('latin1');
  let depth = 0;
  for (const [, closes, empty] of xml.matchAll(TAG)) {
    if (empty === '') depth += closes ? -1 : 1;
    if (depth > MOST_NESTING) throw source.error(TOO_DEEP);
  }
  if (depth !== 0 || (SHEET.test(name) && !xml.includes('sheetData'))) return null;
  return Buffer.from(xml.replace(/<(\w+:)?hyperlink\s[^<]*/g, ''), 'latin1');
}

/** Unpacks within the limits and packs again, so that the library sees only what was measured. A damaged sheet stays out. */
function checkedArchive(bytes: Buffer, source: Source, spoilt: string[] = []): Uint8Array {
  let [size, current] = [0, ''];
  const filter: UnzipFileFilter = ({ name, originalSize, size: packedSize }) => {
    if (!/\.(xml|rels|bin)$/i.test(name) || spoilt.includes(name)) return false;
    [size, current] = [size + Math.max(originalSize, packedSize), name];
    if (size <= MOST_UNPACKED_BYTES) return true;
    throw source.error(`unpacks to more than the limit of ${MOST_UNPACKED_BYTES / 2 ** 20} MiB`);
  };
  let parts: Record<string, Uint8Array>;
  try {
    parts = unzipSync(bytes, { filter });
  } catch (error) {
    if (error instanceof InputError || !SHEET.test(current) || spoilt.length >= MOST_SPOILT) throw error;
    return checkedArchive(bytes, source, [...spoilt, current]);
  }
  if (!Object.keys(parts).some((name) => /^xl\/workbook/i.test(name)))
    throw source.error('is a zip archive, but not an Excel workbook', undefined, SAVE_AS);
  const whole = Object.entries(parts).flatMap(([name, part]) => {
    const checked = name.endsWith('.bin') ? part : checkedXml(name, part, source);
    if (!checked && /^xl\/(workbook|sharedStrings|styles|_rels)/i.test(name))
      throw Error(`${name} is damaged`);
    return checked ? [[name, checked]] : [];
  });
  return zipSync(Object.fromEntries(whole), { level: 0 });
}

async function parseWorkbook(bytes: Buffer, source: Source): Promise<WorkBook> {
  try {
    const isZip = bytes.toString('latin1', 0, 2) === 'PK';
    return await parseInThread(isZip ? checkedArchive(bytes, source) : bytes);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = `cannot be read as an Excel workbook: ${messageOf(error).slice(0, 200)}`;
    throw source.error(cause, undefined, SAVE_AS);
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
    const [letters = '', r] = address.split(/(\d+)/);
    const c = [...letters].reduce((column, letter) => 26 * column + Number.parseInt(letter, 36) - 9, 0) - 1;
    const cells = rows.get(Number(r)) ?? [];
    // One column past the limit is enough to have the sheet refused.
    cells[Math.min(c, MOST_COLUMNS)] = text;
    rows.set(Number(r), cells);
  }
  return [...rows]
    .sort(([a], [b]) => a - b)
    .map(([row, cells]) => ({ line: row, cells: Array.from(cells, (cell) => cell ?? '') }));
}

export async function sheetCandidates(bytes: Buffer, source: Source): Promise<Candidate[]> {
  const { SheetNames, Sheets, Workbook } = await parseWorkbook(bytes, source);
  return SheetNames.map((table, index) => {
    if (!Sheets[table]) source.leaveOut(table, 'that sheet is damaged or missing');
    const lines = linesOf(Sheets[table] ?? {});
    const candidate = rowCandidate({ source, format: 'sheet', table, lines, usualMark: '.' });
    const isHidden = Boolean(Workbook?.Sheets?.[index]?.Hidden) && candidate.likeness > LIKENESS.nothing;
    // A hidden sheet is taken only if no other will do.
    return { ...candidate, line: undefined, likeness: candidate.likeness - (isHidden ? 0.5 : 0) };
  });
}
