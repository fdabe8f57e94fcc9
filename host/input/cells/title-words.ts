// What a column's title says: its words and its unit.
import { type ForeignUnit, namesUnit, parseForeignUnit, parseUnit, type Unit } from './quantity.ts';
import { DOUBTFUL, FILLERS, KEYWORDS, OTHER_THINGS, QUALIFIERS, UNMODELLED, WORK } from './vocabulary.ts';

const LONGEST_TITLE = 200;
const MOST_REMEMBERED = 50_000;

const KNOWN = new Set([
  ...Object.values(KEYWORDS).flatMap(({ strong, weak }) => [...strong, ...weak]),
  ...Object.values(UNMODELLED).flatMap(({ words }) => words),
  ...[DOUBTFUL, QUALIFIERS].flatMap((group) => Object.values(group).flat()),
  ...OTHER_THINGS,
  ...FILLERS,
]);

const PHRASES: [RegExp, string][] = [
  [/\binter (?=arrival|release)\w+|\bbetween (arrival|release)s?/, 'interarrival'],
  [/\bfixed start\b/, 'fixedstart'],
  [/\bi o\b/, 'io'],
  [/\bdependencies\b/, 'dependency'],
  [/\b(pre ?empt\w* (cost|delay|penalty))/, 'preemptioncost'],
  [/\bpre ?empt(ive|ible|able|ion)?\b/, 'preemptive'],
  [/\b(non? ?pre ?empt\w*|np)\b/, 'nonpreemptive'],
  [/\bnonpreemptive (section|region|segment|time|length)s?/, 'nonpreemptive criticalsection'],
  [
    /\bcritical (section|region)s?|\b(lock|hold|holding) (time|duration|length)|\bheld for/,
    'criticalsection',
  ],
  [/^(is |safety )?critical$/, 'criticality'],
  [/\b(irq|interrupt)s? (disabled?|off|masked)|\batomic (section|region)s?/, 'nonpreemptive criticalsection'],
  [/\bblock time\b/, 'blocking'],
  [/\bwait time\b/, 'waiting'],
  [/\b(cpu|processor|process|proc) time\b/, 'processing time'],
  [/\b(finish|complete|done) by\b|\blatest (finish|completion|end)\b/, 'deadline'],
  [/\b(per|each|every) (job|task|period|activation|instance|release|run|iteration|cycle)\b/, ''],
  [/^(repeats?|runs?) every\b|^sample time\b/, 'period'],
  [/\bper (s|sec|second)$/, 'hz'],
  [/\bper min(ute)?$/, 'rpm'],
  [/^runs? on$/, 'processor'],
  [/^(at|[tr] 0|(t|time) in)$/, 'arrival'],
  [/^(worst|wc)( case)?( time)?$/, 'wcet'],
  [/\b(start|initial|release) delay\b/, 'offset'],
  [/\b(from|after|since|wrt|w r t) (\w+ )?(arrival|release|activation)\b/, 'relative'],
  [/\b((time|left) to|remaining|delta) deadline\b/, 'relative deadline'],
  [/\bdeadline (offset\b|delta\b|(in|after)$)/, 'relative deadline'],
  [/^(n|no|nr|num|number)( of)? (instance|copies|thread)$/, 'copies'],
  // SCHED_DEADLINE's parameters.
  [/\bdl (?=runtime|period|deadline)/, ''],
];

export interface Header {
  /** As written. */
  title: string;
  /** In lower case, without the unit. */
  words: string[];
  unit: Unit | undefined;
  /** A unit that cannot be converted, such as cycles. */
  foreignUnit: ForeignUnit | undefined;
  /** What stood in brackets or at the end, if no word of it is known. It may be a unit. */
  note: string | undefined;
}

/** Whether one slip of the fingers turns `typed` into `word`. */
function isTypoOf(typed: string, word: string): boolean {
  let same = 0;
  while (same < word.length && typed[same] === word[same]) same++;
  const [a, b] = [typed.slice(same), word.slice(same)];
  const swapped = `${a[1]}${a[0]}${a.slice(2)}`;
  return a.slice(1) === b.slice(1) || a.slice(1) === b || a === b.slice(1) || swapped === b;
}

/** `relativedeadline` as its words, if all are known. The last may be a unit. */
function unglued(glued: string): string[] | undefined {
  if (KNOWN.has(glued) || parseUnit(glued)) return [glued];
  const shortest = /^[a-z]+$/.test(glued) ? 3 : 2;
  for (let cut = glued.length - 1; cut >= shortest; cut--) {
    const rest = KNOWN.has(glued.slice(0, cut)) && unglued(glued.slice(cut));
    if (rest) return [glued.slice(0, cut), ...rest];
  }
  return undefined;
}

function knownForm(word: string): string[] {
  if (word.endsWith('s') && word !== 'cycles' && word.length > 3 && !KNOWN.has(word))
    if (KNOWN.has(word.slice(0, -1))) return [word.slice(0, -1)];
  if (word === 'cycles' || word.length > 30) return [word];
  const symbol = /^([cdet])(max|min|rel|abs|time|exec|wcet|period|deadline|arrival)$/.exec(word);
  if (symbol) return symbol.slice(1);
  const meant = ['deadline', 'period', 'offset', 'arrival', 'execution'].find((to) => isTypoOf(word, to));
  return unglued(word) ?? [meant ?? word];
}

function wordsOf(text: string): string[] {
  const spaced = text
    .replace(/[kM]?Hz|[mnuμ]S(ec)?(?!\p{L})/gu, (unit) => ` ${unit.toLowerCase()}`)
    .replace(/(\p{Ll})(\p{Lu})|(\p{Lu}{2})(\p{Lu}\p{Ll}{2})/gu, '$1$3 $2$4');
  const words = (spaced.toLowerCase().match(/\p{L}+|\d+/gu) ?? []).flatMap(knownForm).join(' ');
  return PHRASES.reduce((now, [phrase, word]) => now.replace(phrase, word), words).match(/\S+/g) ?? [];
}

/** In `micro seconds` and `(m-sec)`, the last word alone would be seconds. */
const LOOSE_PREFIX = /(nano|mi[ck]ro|milli|[µμ]|(?<=[([_])[num])[ \\_-]+(?=s(ec(ond)?s?)?(?!\p{L}))/giu;
/** What a wrong code page makes of the µ of a unit. No other prefix lies outside ASCII. */
const SPOILT_MICRO = /(?<=[([\s_/,])(\?|[^\p{ASCII}\s\p{sc=Han}\p{sc=Hangul}]){1,3}(?=s(ec)?\s*([)\]]|$))/gu;

/** Without the accents of Latin letters, and without the markup of Markdown, HTML and LaTeX. */
function plain(title: string): string {
  return title
    .slice(0, LONGEST_TITLE)
    .replace(/&(micro|mu);|\\textmu\b/g, 'µ')
    .replace(LOOSE_PREFIX, '$1')
    .replace(SPOILT_MICRO, 'u')
    .normalize('NFKD')
    .replace(/(?<=[a-z])\p{M}+/giu, '')
    .normalize('NFC')
    .replace(/<\/?(sub|sup|br|b|i|em|strong|code) ?\/?>|\\(text|math)\w*/gi, ' ')
    .replace(/\b(\p{L}\.){2,}\p{L}?(?!\p{L})/gu, (initials) => initials.replaceAll('.', ''))
    .replace(/\\mu[\s${}]*/g, 'u')
    .replace(/\\(var)?phi/g, 'phi')
    .replace(/([τφΦ])(?=[ijk])/g, '$1 ')
    .replace(/(?<=\p{L})(\(s\)|'s)(?<=(task|job|cpu|core)(\(s\)|'s))/giu, '');
}

/** `x1000`, `10^3`, `1e-3`, `(k)` or `(/10)`: the numbers below are not in the file's unit. */
const FACTOR =
  /(?<=[\s([_])([x×*] ?(\d\d|0\.)[\d.,^e-]*|10\^-?\d+|1e-?\d+|(?<=[([])(k|[/÷] ?\d+|'?000s?)(?=[)\]]))/iu;

export const isFactor = (unit: ForeignUnit): boolean => FACTOR.test(`(${unit})`);

const isStrange = (word = ''): boolean => /^\p{L}{3}/u.test(word) && !KNOWN.has(word);

function unitIn(words: string[]): Pick<Header, 'unit' | 'foreignUnit'> {
  const foreignUnit = words.map(parseForeignUnit).find(Boolean);
  return { unit: foreignUnit ? undefined : words.map(parseUnit).find(Boolean), foreignUnit };
}

function parseTitle(title: string): Header {
  const brackets: string[] = [];
  const text = plain(title);
  const name = text.replace(/(?<=\p{L}.*)[([]([^()[\]]*)[)\]]/gu, (_, inner: string) => {
    brackets.push(inner.trim().replace(/ ?\/ ?(job|activation|run|call)$/i, ''));
    return ' ';
  });
  const all = wordsOf(name.replace(/(?<=[dD]ue)[ _]?[iI]n(?!\p{Ll})/u, ' within '));
  // Outside brackets, "min" is a minimum, and "cycle" a period unless it counts work.
  const isUnit = (word: string): boolean =>
    word === 'cycle'
      ? all.some((own) => WORK.includes(own)) && !all.includes('time')
      : !KNOWN.has(word) && namesUnit(word);
  // `us_wcet` is `wcet_us`, but "S. No" has no seconds.
  const [lead = '', second = ''] = all;
  const leadsWithUnit = lead.length > 1 && isUnit(lead) && KNOWN.has(second) && !FILLERS.includes(second);
  const [first, ...later] = leadsWithUnit ? [...all.slice(1), lead] : all;
  const header: Header = {
    title,
    words: first === undefined ? [] : [first, ...later.filter((word) => !isUnit(word))],
    ...unitIn(later.filter(isUnit)),
    note: undefined,
  };
  if (later.at(-1) === 'min' && later.at(-2) === 'in') header.foreignUnit = 'minutes';
  else if (later.at(-1) === 'min' || isStrange(header.words.slice(1).at(-1)))
    header.note = header.words.at(-1);
  const multiple = /(?<![\d.])(10+|0\.\d+)[ _]?[mun]?s(?!\p{L})/u.exec(name)?.[0];
  if (multiple && header.unit) Object.assign(header, { unit: undefined, foreignUnit: multiple });
  if (first === 'hz' || first === 'khz') Object.assign(header, { words: ['rate'], unit: first });
  if (first === 'cycles' && later.length === 0)
    Object.assign(header, { words: ['cost'], foreignUnit: 'cycles' });

  for (const bracket of brackets) {
    const words = wordsOf(bracket.replace(/^in /i, ''));
    const { unit, foreignUnit } = unitIn(words.length > 1 ? words.filter((word) => word !== 'min') : words);
    // Such as "100 us": a multiple of a unit is not that unit.
    const isPer = /^(1? ?\/|per )/.test(bracket);
    if (isPer && unit === 's') header.unit = 'hz';
    else if (isPer && words.at(-1) === 'min') header.foreignUnit = 'rpm';
    else if (unit && /\d|\//.test(bracket)) header.foreignUnit = bracket;
    else if (unit) header.unit = unit;
    else if (foreignUnit) header.foreignUnit = foreignUnit;
    else if (!words.some((word) => KNOWN.has(word)) && /\p{L}{3}/u.test(bracket)) header.note = bracket;
    if (header.foreignUnit === undefined) header.words.push(...words.filter((word) => KNOWN.has(word)));
  }
  const factor = FACTOR.exec(text)?.[0];
  if (factor) {
    const scaled = header.foreignUnit ?? header.unit ?? '';
    header.foreignUnit = scaled.includes(factor) ? scaled : `${factor} ${scaled}`.trim();
    header.unit = undefined;
  }
  if (title.includes('%') && header.words.length > 0) header.words.push('percent');
  return header;
}

const parsed = new Map<string, Header>();

/** Splits `WCET (ms)`, `period_us`, `Period/ms` or `rateHz` into words and a unit. Keys repeat, so it remembers. */
export function parseHeader(title: string): Header {
  if (parsed.size > MOST_REMEMBERED) parsed.clear();
  return parsed.get(title) ?? (parsed.set(title, parseTitle(title)).get(title) as Header);
}

/** The same for two spellings of one title. */
export function keyOf({ words, unit, foreignUnit, note }: Header): string {
  return [words.join(''), unit, foreignUnit, note].join();
}
