// What one header means, before the other columns have their say.
import { isSet } from './cell.ts';
import { isRate } from './quantity.ts';
import { SPORADIC, saidBy, UNPREEMPTED } from './remarks.ts';
import { type Header, parseHeader } from './title-words.ts';
import type { Role, TimeRole } from './vocabulary.ts';
import * as known from './vocabulary.ts';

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
  /** A key of `UNMODELLED`. */
  unmodelled?: string | undefined;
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

function qualifier<Q extends keyof typeof known.QUALIFIERS>(words: string[], among: Q[]): Q | undefined {
  return among.find((name) => hasAny(words, known.QUALIFIERS[name]));
}

/** Whether a word may stand beside a role's keyword and change nothing. */
function isHarmless(word: string, role: Role): boolean {
  const kin =
    { jitter: ['input', ...known.keywordsOf('offset')], remaining: known.WORK }[role as string] ?? [];
  const lists = [known.FILLERS, known.ALL_QUALIFIERS, known.KEYWORDS.name.weak, known.keywordsOf(role), kin];
  return isSymbol(word) || lists.some((words) => words.includes(word)) || (word === 'cpu' && role !== 'name');
}

const isOnly = (words: string[], role: Role, among: string[] = []): boolean =>
  words.every((word) => among.includes(word) || isHarmless(word, role));

function byKeyword(words: string[], role: Role): Meaning | undefined {
  const index = known.keywordsOf(role).findIndex((keyword) => words.includes(keyword));
  if (index < 0) return undefined;
  const exact = isOnly(words, role);
  const kind = exact || index < known.KEYWORDS[role].strong.length ? 'word' : 'doubt';
  return { kind, role, exact, rank: index + (exact ? 0 : INEXACT_RANK) };
}

/** A "starting deadline" is met by starting. */
export const isToStart = (words: string[]): boolean => /^start(ing)? |\b(to|for) start/.test(words.join(' '));

function timeMeaning(words: string[]): Meaning | undefined {
  const found = known.TIME_ROLES.flatMap((role) => byKeyword(words, role) ?? []);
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
  const rest = words.filter((word) => !known.ALL_QUALIFIERS.includes(word));
  const [symbol = '', ...others] = rest[0] === 'task' && rest.length > 1 ? rest.slice(1) : rest;
  if (!isSymbol(symbol)) return undefined;
  const exact = others.every((word) => known.FILLERS.includes(word));
  const letter = symbol.charAt(0);
  // "C_HI" is some kind of work, but "D cache" need be no deadline.
  if (!exact && letter !== 'c')
    return letter === 'd' ? doubt('deadline') : letter === 't' ? doubt('period') : undefined;
  return { kind: 'letter', letter, exact, rank: LETTER_RANK + (exact ? 0 : 1) };
}

/** For a header with a word that names something else, such as "priority" or "response". */
function asideMeaning(words: string[], aside: Meaning): Meaning {
  const timed = timeMeaning(words);
  if (hasAny(words, known.SURELY_OTHER)) return aside;
  const isEnding = hasAny(words, known.ENDINGS);
  if (timed?.role === 'deadline' && isEnding && isOnly(words, 'deadline', known.ENDINGS))
    return { ...timed, exact: true };
  if (timed && known.hasStrongKeyword(words, timed.role as Role)) return { ...timed, kind: 'doubt' };
  const isRequired = hasAny(words, [...known.DOUBTFUL.deadline, 'required', 'requirement']);
  return isEnding && isRequired ? doubt('deadline') : aside;
}

const SETTINGS = ['active', 'processor', 'unit', 'kind'] as const;
const INESSENTIAL = [...known.keywordsOf('name'), ...known.ALL_QUALIFIERS];
const UTILISATION = /^(u_?i? ?=|(c|e|wcet)_?i? ?\/ ?([tpd]|period|deadline)_?i?$)/i;
const NO_LENGTH = [...known.SHARES, ...known.INDEXES, ...known.keywordsOf('offset'), 'count'];

function plainMeaning({ title, words, unit }: Header): Meaning {
  const unmodelled = Object.entries(known.UNMODELLED).find(([, aside]) => hasAny(words, aside.words))?.[0];
  if (unmodelled) return asideMeaning(words, { kind: 'unmodelled', unmodelled, rank: 0, exact: true });
  const delay = known.DELAY_ROLES.map((role) => byKeyword(words, role)).find(Boolean);
  // The jitter of a job's end is a result. A section's title may name its lock.
  if (delay?.role === 'jitter' && hasAny(words, [...known.ENDINGS, 'output'])) return OTHER;
  if (delay?.role === 'section' && !hasAny(words, NO_LENGTH)) return delay;
  if (delay) return delay.exact ? delay : doubt(delay.role);
  if (UTILISATION.test(title)) return OTHER;
  // "IRQ latency" is a time, whatever an IRQ is.
  const isTime = (unit && !isRate(unit)) || hasAny(words, ['time', 'delay', 'latency']);
  const aside: Meaning = isTime && !hasAny(words, known.RESULTS) ? { ...OTHER, kind: 'unknown' } : OTHER;
  if (hasAny(words, known.OTHER_THINGS)) return asideMeaning(words, aside);
  const timed = timeMeaning(words);
  if (timed?.kind === 'word' || (timed?.role === 'rate' && isRate(unit))) return { ...timed, kind: 'word' };

  const settings = SETTINGS.flatMap((role) => byKeyword(words, role) ?? []);
  const setting = settings.find(({ kind }) => kind === 'word');
  if (setting) return setting;
  const { deadline, offset, period, sets, copies } = known.DOUBTFUL;
  if (hasAny(words, deadline)) return doubt('deadline');
  if (hasAny(words, offset) || /^rel( time)?$/.test(words.join(' '))) return doubt('offset');
  if (hasAny(words, period)) return doubt('period');
  if (hasAny(words, sets) && isOnly(words, 'name', sets)) return { kind: 'sets', rank: 0, exact: true };
  if (words.length === 1 && hasAny(words, copies)) return doubt();
  if (timed) return timed;
  const essential = words.filter((word) => !INESSENTIAL.includes(word));
  if (essential.join(' ').match(/^time( required| needed| in)?$/))
    return { kind: 'letter', letter: 'time', rank: LETTER_RANK + 2, exact: true };
  const name = byKeyword(words, 'name');
  const isIndex = title.trim() === '#' || hasAny(words, known.INDEXES);
  const letter = isIndex ? undefined : letterMeaning(words);
  // "Task T" or "Job Ji" is a name with its symbol, and "task_C" the C of a task.
  if (letter && !(name && 'tjpin'.includes(letter.letter ?? 't'))) return letter;
  if (name?.exact) return { ...name, rank: name.rank + (words.length > 1 ? 0.5 : 0) };
  if (isIndex) return OTHER;
  return settings[0] ?? { kind: 'unknown', rank: 0, exact: false };
}

/** A header, or its title. */
type Titled = Header | string;

const headerOf = (titled: Titled): Header => (typeof titled === 'string' ? parseHeader(titled) : titled);
const meanings = new WeakMap<Header, Meaning>();

export function meaningOf(titled: Titled): Meaning {
  const header = headerOf(titled);
  const cached = meanings.get(header);
  if (cached) return cached;
  const words = header.words.filter((word) => word !== 'min' || header.foreignUnit !== 'minutes');
  const anchor = qualifier(words, ['relative', 'absolute']);
  const meaning = {
    ...plainMeaning(header),
    anchor,
    extreme: qualifier(words, ['most', 'least', 'typical']),
  };
  meanings.set(header, meaning);
  return meaning;
}

/** Why values under this title that are not used could change the verdict, if they could. */
export function concernOf(titled: Titled, cells: string[]): string | undefined {
  const { role, unmodelled = '', rank, exact } = meaningOf(titled);
  const { isHarmless, consequence, matters } = known.UNMODELLED[unmodelled] ?? {};
  if (consequence) return !isHarmless && matters?.(cells) ? consequence : undefined;
  const kinds = role === 'kind' ? cells.map((cell) => saidBy(headerOf(titled), cell)).join() : '';
  if (SPORADIC.test(kinds) || UNPREEMPTED.test(kinds)) return 'that is read only from each task';
  if (!cells.some(isSet)) return undefined;
  if (role === 'resource' || role === 'section')
    return 'locks are read only from a column "critical section" with its "resource", or from one for each lock';
  const isSureTime = /^(wcet|period|deadline|offset)$/.test(role ?? '') && exact && rank === 0;
  return isSureTime || known.isDelayRole(role) ? `${role} is read only from each periodic task` : undefined;
}

/** The role or the letter that a header names, if it names one that a table of tasks can use. */
export function claimOf(header: Titled): string | undefined {
  const { kind, role, letter = '', exact } = meaningOf(header);
  if (kind === 'letter') return exact && /^([ctdperaobq]|time)$/.test(letter) ? letter : undefined;
  return kind === 'word' && role !== 'kind' ? role : undefined;
}

export function claimsOf(headers: readonly Titled[]): string[] {
  return [...new Set(headers.flatMap((header) => claimOf(header) ?? []))];
}

/** The claims of a period or a deadline. */
export const LIMIT_CLAIM = /^(period|rate|deadline|[tpd])$/;

/** Whether there is work, and a period or a deadline beside it. */
export function describesTasks(headers: readonly Titled[]): boolean {
  const claims = claimsOf(headers);
  const work =
    claims.find((claim) => /^(wcet|remaining|[ceq]|time)$/.test(claim)) ??
    claims.find((claim) => /^[pb]$/.test(claim));
  return work !== undefined && claims.some((claim) => claim !== work && LIMIT_CLAIM.test(claim));
}
