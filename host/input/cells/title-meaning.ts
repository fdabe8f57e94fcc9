// What one header means, before the other columns have their say.
import { isRate } from './quantity.ts';
import type { Header } from './title-words.ts';
import {
  ALL_QUALIFIERS,
  DOUBTFUL,
  ENDINGS,
  FILLERS,
  hasStrongKeyword,
  INDEXES,
  KEYWORDS,
  keywordsOf,
  OTHER_THINGS,
  QUALIFIERS,
  type Role,
  SURELY_OTHER,
  TIME_ROLES,
  type TimeRole,
  UNMODELLED,
  type Unmodelled,
  WORK,
} from './vocabulary.ts';

export type Anchor = 'relative' | 'absolute';
export type Extreme = 'most' | 'least' | 'typical';

export interface Meaning {
  /**
   * `word` and `letter` name a role, or for a letter perhaps several. `doubt` is for a column that may be
   * `role`, or for copies if it has none. `sets` tells sets apart. `other` is known to be no input, and `unknown`
   * is not.
   */
  kind: 'word' | 'letter' | 'doubt' | 'sets' | 'unmodelled' | 'other' | 'unknown';
  role?: Role | undefined;
  /** Or `time`, which says as little. */
  letter?: string;
  unmodelled?: Unmodelled | undefined;
  /** Of two columns with one role, that of the lower rank is used. */
  rank: number;
  /** Whether every word was understood. */
  exact: boolean;
  anchor?: Anchor | undefined;
  extreme?: Extreme | undefined;
}

const INEXACT_RANK = 100;
const LETTER_RANK = 200;

const hasAny = (words: string[], among: readonly string[]): boolean =>
  words.some((word) => among.includes(word));
const OTHER: Meaning = { kind: 'other', rank: 0, exact: true };
const doubt = (role?: Role): Meaning => ({ kind: 'doubt', role, rank: 0, exact: false });
const isSymbol = (word: string): boolean => /^[a-z][ijk]?$/.test(word) && word !== 'ok';

function qualifier<Q extends keyof typeof QUALIFIERS>(words: string[], among: Q[]): Q | undefined {
  return among.find((name) => hasAny(words, QUALIFIERS[name]));
}

/** Words that may stand beside a role's keyword and change nothing. */
function isHarmless(word: string, role: Role): boolean {
  const companions = role === 'remaining' ? WORK : [];
  return (
    isSymbol(word) ||
    [FILLERS, ALL_QUALIFIERS, KEYWORDS.name.weak, keywordsOf(role), companions].some((words) =>
      words.includes(word),
    ) ||
    (word === 'cpu' && role !== 'name')
  );
}

function byKeyword(words: string[], role: Role): Meaning | undefined {
  const keywords = keywordsOf(role);
  const index = keywords.findIndex((keyword) => words.includes(keyword));
  if (index < 0) return undefined;
  const exact = words.every((word) => isHarmless(word, role));
  const isStrong = index < KEYWORDS[role].strong.length;
  return {
    kind: exact || isStrong ? 'word' : 'doubt',
    role,
    exact,
    rank: index + (exact ? 0 : INEXACT_RANK),
  };
}

/** A "starting deadline" is met by starting. */
export const isToStart = (words: string[]): boolean => /^start(ing)? |\b(to|for) start/.test(words.join(' '));

function timeMeaning(words: string[]): Meaning | undefined {
  const found = TIME_ROLES.flatMap((role) => byKeyword(words, role) ?? []);
  const isOf = (role: TimeRole) => (meaning: Meaning) => meaning.role === role;
  // "Arrival interval" and "execution period" are periods.
  const repeats = words.length > 1 && words.some((word) => /^(period|interval|rate|frequency)$/.test(word));
  const repeating = found.find(isOf('period')) ?? found.find(isOf('rate'));
  const deadline = found.find(isOf('deadline'));
  if (deadline) return isToStart(words) ? doubt('deadline') : deadline;
  if (repeats && repeating && found.length > 1) return { ...repeating, kind: 'word' };
  return found.find(({ exact }) => exact) ?? found.find(({ kind }) => kind === 'word') ?? found[0];
}

function letterMeaning(words: string[]): Meaning | undefined {
  const rest = words.filter((word) => !ALL_QUALIFIERS.includes(word));
  const [symbol = '', ...others] = rest[0] === 'task' && rest.length > 1 ? rest.slice(1) : rest;
  if (!isSymbol(symbol)) return undefined;
  const exact = others.every((word) => FILLERS.includes(word));
  const letter = symbol.charAt(0);
  // "C_HI" is some kind of work, but "D cache" need be no deadline.
  if (!exact && letter !== 'c')
    return letter === 'd' ? doubt('deadline') : letter === 't' ? doubt('period') : undefined;
  return { kind: 'letter', letter, exact, rank: LETTER_RANK + (exact ? 0 : 1) };
}

/** For a header with a word that names something else, such as "priority" or "response". */
function asideMeaning(words: string[], aside: Meaning): Meaning {
  const timed = timeMeaning(words);
  const isStrong = timed && hasStrongKeyword(words, timed.role as Role);
  if (hasAny(words, SURELY_OTHER)) return aside;
  if (
    timed?.role === 'deadline' &&
    hasAny(words, ENDINGS) &&
    words.every((word) => ENDINGS.includes(word) || isHarmless(word, 'deadline'))
  )
    return { ...timed, exact: true };
  if (isStrong) return { ...timed, kind: 'doubt' };
  const isRequired =
    hasAny(words, ENDINGS) && hasAny(words, [...DOUBTFUL.deadline, 'required', 'requirement']);
  return isRequired ? doubt('deadline') : aside;
}

function plainMeaning({ title, words, unit }: Header): Meaning {
  const unmodelled = (Object.keys(UNMODELLED) as Unmodelled[]).find((key) =>
    hasAny(words, UNMODELLED[key].words),
  );
  if (unmodelled) return asideMeaning(words, { kind: 'unmodelled', unmodelled, rank: 0, exact: true });
  if (hasAny(words, OTHER_THINGS)) return asideMeaning(words, OTHER);
  const timed = timeMeaning(words);
  if (timed?.kind === 'word' || (timed?.role === 'rate' && isRate(unit))) return { ...timed, kind: 'word' };

  const settings = (['active', 'processor', 'unit'] as const).flatMap((role) => byKeyword(words, role) ?? []);
  const setting = settings.find(({ kind }) => kind === 'word');
  if (setting) return setting;
  if (hasAny(words, DOUBTFUL.deadline)) return doubt('deadline');
  if (hasAny(words, DOUBTFUL.offset) || /^rel( time)?$/.test(words.join(' '))) return doubt('offset');
  if (hasAny(words, DOUBTFUL.period)) return doubt('period');
  if (
    hasAny(words, DOUBTFUL.sets) &&
    words.every((word) => DOUBTFUL.sets.includes(word) || isHarmless(word, 'name'))
  )
    return { kind: 'sets', rank: 0, exact: true };
  if (words.length === 1 && hasAny(words, DOUBTFUL.copies)) return doubt();
  if (timed) return timed;
  const essential = words.filter(
    (word) => !KEYWORDS.name.weak.includes(word) && !ALL_QUALIFIERS.includes(word),
  );
  if (essential.join(' ').match(/^time( required| needed| in)?$/))
    return { kind: 'letter', letter: 'time', rank: LETTER_RANK + 2, exact: true };
  const name = byKeyword(words, 'name');
  const isIndex = title.trim() === '#' || hasAny(words, INDEXES);
  const letter = isIndex ? undefined : letterMeaning(words);
  // "Task T" or "Job Ji" is a name with its symbol, and "task_C" the C of a task.
  if (letter && !(name && 'tjpin'.includes(letter.letter ?? 't'))) return letter;
  if (name?.exact) return { ...name, rank: name.rank + (words.length > 1 ? 0.5 : 0) };
  if (isIndex) return OTHER;
  return settings[0] ?? { kind: 'unknown', rank: 0, exact: false };
}

export function meaningOf(header: Header): Meaning {
  const words =
    header.foreignUnit === 'minutes' ? header.words.filter((word) => word !== 'min') : header.words;
  return {
    ...plainMeaning(header),
    anchor: qualifier(words, ['relative', 'absolute']),
    extreme: qualifier(words, ['most', 'least', 'typical']),
  };
}

/** The role or the letter that a header names, if it names one that a table of tasks can use. */
export function claimOf(header: Header): string | undefined {
  const { kind, role, letter = '', exact } = meaningOf(header);
  if (kind === 'letter') return exact && /^([ctdperaobq]|time)$/.test(letter) ? letter : undefined;
  return kind === 'word' ? role : undefined;
}

export function claimsOf(headers: readonly Header[]): string[] {
  return [...new Set(headers.flatMap((header) => claimOf(header) ?? []))];
}

/** The claims of a period or a deadline. */
export const LIMIT_CLAIM = /^(period|rate|deadline|[tpd])$/;

/** Whether there is work, and a period or a deadline beside it. */
export function describesTasks(claims: readonly string[]): boolean {
  const work =
    claims.find((claim) => /^(wcet|remaining|[ceq]|time)$/.test(claim)) ??
    claims.find((claim) => /^[pb]$/.test(claim));
  return work !== undefined && claims.some((claim) => claim !== work && LIMIT_CLAIM.test(claim));
}
