// Numbers with units, and their conversion.
import Fraction from 'fraction.js';
import { InputError, type Location } from '../../base/errors.ts';
import { quoted } from '../../base/text.ts';
import { parseDecimal, type TimeUnit } from '../../model/time.ts';
import type { DecimalMark } from '../file/options.ts';
import { LONGEST_VALUE } from './cell.ts';

const NANOSECONDS: Record<TimeUnit, bigint> = { ns: 1n, us: 1000n, ms: 1_000_000n, s: 1_000_000_000n };
const HERTZ = { hz: 1n, khz: 1000n, mhz: 1_000_000n } as const;

export type Unit = TimeUnit | keyof typeof HERTZ;

// Seconds, in the languages whose titles are understood.
const SHORT = 's(ecs?|ek|eg)?';
const LONG = 'se(cond[eio]?s?|kund(e|en|y)?|gundos?)';
const spelt = (pattern: string): RegExp => new RegExp(`^(${pattern})$`);

const SPELLINGS: [RegExp, Unit][] = [
  [spelt(`n${SHORT}|nano(s|${LONG})?|нс|纳秒|ナノ秒|나노초`), 'ns'],
  [spelt(`[uµμ]${SHORT}|[µμ]|mi[ck]ros?(${LONG})?|мкс|微秒|マイクロ秒|마이크로초`), 'us'],
  [spelt(`m${SHORT}|millis?(${LONG})?|mili${LONG}|мс|毫秒|ミリ秒|밀리초`), 'ms'],
  [spelt(`${SHORT}|${LONG}|с|сек|秒|초`), 's'],
  [/^(hz|hertz|fps|гц)$/, 'hz'],
  [/^(khz|кгц)$/, 'khz'],
  [/^mhz$/, 'mhz'],
];

export function parseUnit(word: string): Unit | undefined {
  return SPELLINGS.find(([spelling]) => spelling.test(word.toLowerCase()))?.[1];
}

/** The name of a unit that cannot be turned into seconds, or that is not. It does no harm if a file has no other. */
export type ForeignUnit = string;

const FOREIGN_SPELLINGS: [RegExp, ForeignUnit][] = [
  [/^(cycles?|cyc?|cc|ck|clks?|clocks?)$/, 'cycles'],
  [/^(ticks?|jiffies)$/, 'ticks'],
  [/^min(ute)?s?$/, 'minutes'],
  [/^h((ou)?rs?)?$/, 'hours'],
  [/^days?$/, 'days'],
  [/^(ps|picoseconds?)$/, 'picoseconds'],
  [/^(instr(uctions)?|insns?|mi)$/, 'instructions'],
  [/^(tu|ut)$/, 'time units'],
];

export function parseForeignUnit(word: string): ForeignUnit | undefined {
  const lower = word.toLowerCase();
  if (/^([kmg]cycles|weeks|slots|quanta|frames|samples|rpm|bpm)$/.test(lower)) return lower;
  return FOREIGN_SPELLINGS.find(([spelling]) => spelling.test(lower))?.[1];
}

/** Whether a word is a unit, be it one that converts or not. */
export const namesUnit = (word: string): boolean => Boolean(parseUnit(word) ?? parseForeignUnit(word));

export function isRate(unit: Unit | undefined): unit is keyof typeof HERTZ {
  return unit !== undefined && unit in HERTZ;
}

/** A number as it was written, with its unit if it had one. */
interface Quantity {
  value: Fraction;
  unit: Unit | undefined;
}

type Measure = Quantity & { foreignUnit: ForeignUnit | undefined };

/** `1,234.5`, `1 234,5` and `1'234` become plain; groups must have three digits. */
function withoutGroups(digits: string, mark: DecimalMark): string {
  const grouped =
    mark === '.'
      ? /^[+-]?[1-9]\d{0,2}([,\s'’_]\d{3})+(\.\d*)?$/
      : /^[+-]?[1-9]\d{0,2}([.\s'’_]\d{3})+(,\d*)?$/;
  const plain = grouped.test(digits) ? digits.replace(mark === '.' ? /[,\s'’_]/g : /[.\s'’_]/g, '') : digits;
  return mark === ',' ? plain.replace(',', '.') : plain;
}

/** A number of 0 or more with an optional unit, such as `2.5`, `250 ms`, `400Hz` or `9 ticks`. */
export function parseMeasure(text: string, what: string, at: Location, mark: DecimalMark): Measure {
  const written = text.trim();
  if (written === '') throw new InputError(`${what} is missing`, at);
  if (written.length > LONGEST_VALUE)
    throw new InputError(`${what} is longer than ${LONGEST_VALUE} characters`, at);
  const [, digits = '', word = ''] =
    /^(.*?)\s*(\p{L}*)$/su.exec(written.normalize('NFKC').replace(/^[−–]/, '-')) ?? [];
  const value = parseDecimal(withoutGroups(digits, mark));
  if (!value) {
    const isSum = /^[\d.\s]+([-+*/][\d.\s]+)+$/.test(written);
    const cause = `${what} ${quoted(written)} is ${isSum ? 'an expression, ' : ''}not a number`;
    throw new InputError(cause, { ...at, advice: isSum ? 'Write the result in its place.' : undefined });
  }
  const unit = word ? parseUnit(word) : undefined;
  const foreignUnit = word && !unit ? parseForeignUnit(word) : undefined;
  if (word && !unit && !foreignUnit) throw unknownUnit(what, written, at);
  if (value.s < 0n && value.n !== 0n) throw new InputError(`${what} ${quoted(written)} is negative`, at);
  return { value, unit, foreignUnit };
}

function unknownUnit(what: string, written: string, at: Location): InputError {
  return new InputError(`${what} ${quoted(written)} has an unknown unit; known are ns, us, ms, s and Hz`, at);
}

/** As `parseMeasure`, for a number that stands alone, so that its unit must be one that converts. */
export function parseQuantity(text: string, what: string, at: Location = {}): Quantity {
  const { value, unit, foreignUnit } = parseMeasure(text, what, at, '.');
  if (foreignUnit) throw unknownUnit(what, text.trim(), at);
  return { value, unit };
}

export function finestUnit(units: Iterable<Unit | undefined>): TimeUnit | null {
  const present = new Set(units);
  return (Object.keys(NANOSECONDS) as TimeUnit[]).find((unit) => present.has(unit)) ?? null;
}

/** In `target`, where a rate becomes its period. A bare number is taken to be in it already. */
export function convert(given: Quantity, target: TimeUnit | null, what: string, at: Location = {}): Fraction {
  const { value, unit } = given;
  if (unit === undefined || unit === target) return value;
  if (target === null) {
    const advice = 'Give the other times a unit too, in their header or cells, or leave units out.';
    throw new InputError(`${what} has a unit, but the unit of the other times is unknown`, { ...at, advice });
  }
  if (!isRate(unit)) return value.mul(NANOSECONDS[unit]).div(NANOSECONDS[target]);
  if (value.n === 0n) throw new InputError(`${what} is a rate of 0, which has no period`, at);
  return new Fraction(NANOSECONDS.s, NANOSECONDS[target]).div(value.mul(HERTZ[unit]));
}

/** An option such as `--until 250ms`, in the unit of a file. */
export function parseTimeOption(text: string, option: string, unit: TimeUnit | null): Fraction {
  const quantity = parseQuantity(text, option);
  if (isRate(quantity.unit)) throw new InputError(`${option} takes a time, not a rate`);
  if (quantity.unit && unit === null) {
    const advice = `Give ${option} as a plain number in the file's own unit, or name that unit with --unit.`;
    throw new InputError(`${option} ${text} has a unit, but the file names none`, { advice });
  }
  return convert(quantity, unit, option);
}
