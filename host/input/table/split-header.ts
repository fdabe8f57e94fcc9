// Cuts a line of text into as many titles as the rows below it have cells.
import { namesUnit } from '../cells/quantity.ts';
import { meaningOf } from '../cells/title-meaning.ts';
import { parseHeader } from '../cells/title-words.ts';
import { ALL_QUALIFIERS, FILLERS, hasStrongKeyword, QUALIFIERS, SUFFIXES } from '../cells/vocabulary.ts';

const MOST_WORDS = 60;
const MOST_WORDS_IN_TITLE = 6;
const IMPOSSIBLE = Number.NEGATIVE_INFINITY;

const DEPENDENT = new Set([...FILLERS, ...ALL_QUALIFIERS, 'and', 'are', 'with', 'each']);
const EXTREMES = [...QUALIFIERS.most, ...QUALIFIERS.least];

/** The letters that may stand beside a word, as in "Period Ti". */
const SYMBOLS: Record<string, string> = {
  name: 'tpnτ',
  wcet: 'cepwbq',
  remaining: 'cer',
  period: 'tp',
  rate: 'f',
  deadline: 'd',
  offset: 'orasφ',
  priority: 'p',
  blocking: 'b',
  jitter: 'j',
  other: 'urflsw',
};
/** Two words that are seldom the end of one title and the start of the next. */
const BOUND =
  /^((task|job|process|thread|cpu|core) (id|name|no|number|#)|case (exec|comp|run|resp)\w*|(best|worst) case|stack size|release jitter|critical section|(min|max)\w* inter\S*)\.?$/i;
const CUT_COST = 6;
/** Not one within brackets. */
const DELIMITER = /[,;|](?![^([]*[)\]])/;

export const isSymbol = (token: string): boolean => /^\p{L}(_?[ijk])?$/u.test(token);

/** How well some words make one title. */
function merit(tokens: string[]): number {
  const header = parseHeader(tokens.join(' '));
  const { words } = header;
  const { kind, role, exact, anchor, unmodelled } = meaningOf(header);
  const [first = ''] = words;
  const isUnit = first.length > 1 && namesUnit(first) && kind === 'unknown';
  if (/^[([]/.test(tokens[0] ?? '') || (isUnit && !DEPENDENT.has(first))) return IMPOSSIBLE;
  // "T D" is two symbols, and only "T i" one.
  if (tokens.length > 1 && tokens.every(isSymbol) && !/^[ijk]$/.test(tokens[1] as string)) return IMPOSSIBLE;
  const isLoose = words.some((word) => DEPENDENT.has(word) && word.length > 2);
  if (kind === 'unknown') return isLoose || /^(of|in|is|to)$/.test(first) ? IMPOSSIBLE : 0;

  const parts = tokens.map((token) => meaningOf(token));
  const symbols = SYMBOLS[role ?? unmodelled ?? 'other'] ?? '';
  const isForeign = (token: string, index: number): boolean =>
    isSymbol(token) &&
    !`${symbols}ijk`.includes(token.charAt(0).toLowerCase()) &&
    (index > 0 || kind !== 'letter');
  // A symbol of another column is that column, and only work has a best and a worst case.
  if (tokens.length > 1 && tokens.some(isForeign)) return IMPOSSIBLE;
  if (words.includes('case') && role !== undefined && role !== 'wcet') return IMPOSSIBLE;
  const roles = new Set(parts.flatMap((it) => (it.kind === 'word' && it.role !== 'name' && it.role) || []));
  const letters = parts.filter((part) => part.kind === 'letter' && part.letter !== 'time');
  const swallowed = letters.length - Number(kind === 'letter');
  const namesLater =
    role !== 'name' && parts.slice(1).some((part) => part.role === 'name') && role !== 'processor';
  const extremes = words.filter((word) => EXTREMES.includes(word));
  const faults = [
    new Set(words).size < words.length,
    extremes.length > 1,
    anchor !== undefined && role !== 'deadline',
    namesLater,
    /[)\]] \p{L}/u.test(header.title),
    roles.size > (kind === 'word' ? 1 : 0),
  ];
  // "Cost max" and "Burst Time" are more usual than "max Cost" and "Time Burst", and a symbol follows its word.
  const startsLate = tokens.length > 1 && [...EXTREMES, ...SUFFIXES, 'id', 'name'].includes(first);
  const order =
    (startsLate ? 0.1 : 0) +
    (role === 'name' ? 1.5 : 0.5) * swallowed +
    (swallowed > 0 && parts[0]?.kind === 'letter' ? 1 : 0);
  const isStrong = role !== undefined && hasStrongKeyword(words, role);
  const base = !exact ? (isStrong ? 1 : 0.5) : kind === 'letter' ? 2 : 3;
  return base - order - 3 * faults.filter(Boolean).length;
}

interface Grouping {
  merit: number;
  titles: string[];
  /** Set if another grouping is as good, and means something else. */
  tied: boolean;
}

const senseOf = (titles: string[]): string =>
  JSON.stringify(titles.map(meaningOf), ['role', 'letter', 'extreme']);

/** `Task Execution Time Period (ms)` as three titles, if there is one best way. */
function grouped(text: string, width: number): string[] {
  const tokens = text.match(/[([][^()[\]]*[)\]]|[^\s([]+/g) ?? [];
  if (tokens.length < width || tokens.length > MOST_WORDS) return [];
  // best[end] is the best grouping of the tokens before `end`, into as many titles as there have been rounds.
  let best: (Grouping | undefined)[] = [{ merit: 0, titles: [], tied: false }];
  const merits = new Map<string, number>();
  for (let round = 0; round < width; round++) {
    const next: typeof best = [];
    for (const [start, before] of best.entries()) {
      const last = Math.min(start + MOST_WORDS_IN_TITLE, tokens.length - (width - round - 1));
      for (let end = start + 1; before && end <= last; end++) {
        const title = tokens.slice(start, end).join(' ');
        if (!merits.has(title)) merits.set(title, merit(tokens.slice(start, end)));
        const cut = BOUND.test(tokens.slice(end - 1, end + 1).join(' ')) ? CUT_COST : 0;
        const total = before.merit + (merits.get(title) as number) - cut;
        const own = { merit: total, titles: [...before.titles, title], tied: before.tied };
        const rival = next[end];
        if (own.merit === IMPOSSIBLE) continue;
        if (!rival || own.merit > rival.merit + 0.01) next[end] = own;
        else if (own.merit > rival.merit - 0.01)
          rival.tied ||= own.tied || senseOf(own.titles) !== senseOf(rival.titles);
      }
    }
    best = next;
  }
  const whole = best[tokens.length];
  return whole && !whole.tied ? whole.titles : [];
}

/** Without the mark of a comment, the numbers of the columns, the brackets of optional ones, and what is said after. */
export function withoutRemarks(line: string): string {
  const text = line
    .replace(/^\s*(#+|\/\/+|%+|;+(?= )|--+|!+|\*+ |REM |' )\s*/, '')
    .replace(/^(the )?(columns|fields) are\b/i, '')
    .replace(/\s+((--|\/\/) .*|\([^()]*\b(lines?|rows?|all|each)\b[^()]*\)\s*)$/i, '')
    .replace(/(?<=^|\s)\d[:.)] ?(?=\p{L})/gu, '')
    .trim();
  if (/^\w+(\/\w+){2,}$/.test(text)) return text.replaceAll('/', ' ');
  // After "Deadline", [D] is its symbol.
  return /^(\[?\w\w?\]?( +|$))+$|^(\[[\w ]+\] *)+$/.test(text) && !/\[[mun]?s\]/.test(text)
    ? text.replace(/[[\]]/g, ' ').trim()
    : text;
}

/** The ways to read a line as titles, the likeliest first. */
export function* waysToSplit(line: string, width: number): Generator<string[]> {
  const bare = withoutRemarks(line);
  // "columns: C T D", and "each task is (C, T, D)"
  const inner = /[({[]([^(){}[\]]*,(?:[^(){}[\]]|\([^()]*\))*)[)}\]]/.exec(bare)?.[1];
  for (const text of new Set([bare.replace(/^[^:=,;|]*[:=]\s*/, ''), bare, inner ?? bare])) {
    const angled = text.match(/<[^<>]+>/g) ?? [];
    yield angled.map((title) => title.slice(1, -1));
    const inside = text.replace(/^[({[|](.*)[)}\]|],?$/, '$1');
    for (const gap of [DELIMITER, /\s*\t\s*|\s{2,}/]) yield inside.split(gap).map((title) => title.trim());
    if (!DELIMITER.test(text)) yield grouped(text, width);
  }
}
