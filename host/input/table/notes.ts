// What a sentence near the table says of its columns: "WCET in us, period in ms", "deadlines are relative".
import { parseForeignUnit, parseUnit } from '../cells/quantity.ts';
import { claimOf, meaningOf } from '../cells/title-meaning.ts';
import type { Header } from '../cells/title-words.ts';
import { isTimeRole, type Role, type TimeRole } from '../cells/vocabulary.ts';
import { lineFinder } from '../file/text-file.ts';
import type { Grid } from './grid.ts';

const RELATIVE =
  /\brelative\b(?! to (time|t\b|0|zero|the (start|beginning)))|\b(from|after) (\w+ )?(arrival|release)/i;
const LETTERS: Record<string, TimeRole> = {
  c: 'wcet',
  e: 'wcet',
  t: 'period',
  p: 'period',
  d: 'deadline',
  o: 'offset',
};

type Units = Pick<Header, 'unit' | 'foreignUnit'>;

function roleOf(header: Header | string): TimeRole | undefined {
  const claim = claimOf(header) ?? '';
  return isTimeRole(claim) ? claim : LETTERS[claim];
}

/** A unit holds for the times named before it in its line, and for all others if it follows "times". */
function unitsIn(notes: readonly string[]): Map<TimeRole | 'others', Units> {
  const found = new Map<TimeRole | 'others', Units>();
  for (const note of notes) {
    let named: (TimeRole | 'others')[] = [];
    for (const { 0: word, index } of note.matchAll(/(?<![\d.] ?|['’\p{L}])\p{L}+/gu)) {
      const units = { unit: parseUnit(word), foreignUnit: parseForeignUnit(word) };
      // Not the "us" of "given to us".
      const isAnnounced = /(\bin( \w+)?|[:=([])\s*$/i.test(note.slice(0, index));
      if ((units.unit ?? units.foreignUnit) && isAnnounced && !/^(min|clock|cycle)$/i.test(word)) {
        for (const role of named) found.set(role, units);
        named = [];
      } else if (/^(all|others?|times|rest|else)$/i.test(word) && named.length === 0) named.push('others');
      else named.push(...[roleOf(word) ?? []].flat());
    }
  }
  return found;
}

/** One unit for all changes no answer, so only notes that make the columns differ are followed. */
export function withNotedUnits(headers: Header[], notes: readonly string[]): Header[] {
  const noted = unitsIn(notes);
  if (noted.size === 0) return headers;
  const united = headers.map((header) => {
    const role = roleOf(header);
    if (!role || header.unit || header.foreignUnit) return header;
    return { ...header, ...(noted.get(role) ?? (role === 'rate' ? undefined : noted.get('others'))) };
  });
  const units = new Set(united.filter(roleOf).flatMap(({ unit, foreignUnit }) => unit ?? foreignUnit ?? []));
  return units.size > 1 ? united : headers;
}

/** A deadline whose title does not say what it counts from is relative if a note says so, and nothing else. */
export function withNotedAnchor(headers: Header[], notes: readonly string[]): Header[] {
  const said = notes.filter((note) => /\bdeadlines?\b/i.test(note));
  const isRelative = said.some((note) => RELATIVE.test(note));
  if (!isRelative || said.some((note) => /\b(absolute|not)\b/i.test(note))) return headers;
  const isOpen = (header: Header): boolean => roleOf(header) === 'deadline' && !meaningOf(header).anchor;
  return headers.map((own) => (isOpen(own) ? { ...own, words: [...own.words, 'relative'] } : own));
}

const PROSE: [RegExp, Role[]][] = [
  [/(jitter)\w{0,9}[ \t:=(]{1,9}(?:(?:of|is|up to) ){0,2}[0.]{0,9}[1-9]/gi, ['jitter']],
  [
    /(blocking)(?:\w{0,9}| times?)[ \t:=(]{1,9}(?:(?:of|is|up to) ){0,2}[0.]{0,9}[1-9]/gi,
    ['blocking', 'section'],
  ],
  [/non-?(preemptive)|(preemptive)[ \t:=(]{1,9}(?:false|no)\b/gi, ['kind', 'section']],
];

/** "A jitter of 2 ms" in a comment, a sentence or code, beside a table that has no column for it. */
export function checkProse({ source, format, rows }: Grid, has: (role: Role) => boolean): void {
  if (!source.text || format === 'JSON' || format === 'YAML') return;
  const [lineAt, own] = [lineFinder(source.text), new Set(rows.map(({ line }) => line))];
  for (const [sign] of PROSE.filter(([, roles]) => !roles.some(has)))
    for (const { 1: word, 2: other = '', index } of source.text.matchAll(sign))
      if (!own.has(lineAt(index)))
        source.leaveOut(word ?? other, 'it is read only from a column or a key', lineAt(index));
}
