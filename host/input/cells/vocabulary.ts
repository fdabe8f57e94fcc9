// The vocabulary of headers: lower case, without accents.
import { isSet, varies } from './cell.ts';

const DELAYS = ['jitter', 'section', 'blocking'] as const;
/** What can hold a job up. A `section` is the length of a critical section, and `resource` names its lock. */
export const DELAY_ROLES = [...DELAYS, 'resource'] as const;
/** `offset` is a task's first release, or a job's arrival. */
export const TIME_ROLES = ['wcet', 'remaining', 'period', 'rate', 'deadline', 'offset', ...DELAYS] as const;
export type TimeRole = (typeof TIME_ROLES)[number];

/** What a column can be used as. `kind` says that a task is sporadic, or cannot be preempted. */
export type Role = TimeRole | 'name' | 'active' | 'processor' | 'unit' | 'resource' | 'kind';

export const isTimeRole = (role: string | undefined): role is TimeRole =>
  TIME_ROLES.some((own) => own === role);
export const isDelayRole = (role: string | undefined): boolean => DELAY_ROLES.some((own) => own === role);

const list = (words: string): string[] => words.trim().split(/\s+/);

/**
 * Words that name a role, the surest first. Those of `weak` have other uses too, so they count only in a
 * header without unknown words.
 */
export const KEYWORDS: Record<Role, { strong: string[]; weak: string[] }> = {
  deadline: {
    strong:
      list(`deadline due dl ddl dline deadl dead echeance frist plazo prazo scadenza 截止 期限 デッドライン
      마감 데드라인 дедлайн срок`),
    weak: [],
  },
  period: {
    strong:
      list(`period periodicity interval interarrival iat miat periode periodo perioda periodendauer okres zykluszeit
      周期 주기 период`),
    weak: list('separation cycle every recurrence raster takt zyklus prd per mit'),
  },
  rate: {
    strong: list('frequency freq frequenz frequence frecuencia frequencia 频率 частота'),
    weak: ['rate'],
  },
  remaining: { strong: ['remaining'], weak: list('rem remain left') },
  wcet: {
    strong:
      list(`wcet execution execute exec computation runtime burst budget processing compute ausfuhrungszeit
      rechenzeit laufzeit ejecucion execucao esecuzione computacao computo 执行 运行 実行 실행 выполнения`),
    weak: list(`cost duration work length et cet wct bt ex exe comp run running service capacity workload demand
      dauer duree duracion duracao custo`),
  },
  offset: {
    strong: list(`offset release arrival activation phasing ankunft ankunftszeit llegada chegada arrivee
      arrivo 到达 到着 도착 прибытия`),
    weak: list('phase arrive arr ready start begin submit submission submitted available fase phi φ'),
  },
  jitter: { strong: list('jitter gigue 抖动 джиттер'), weak: [] },
  section: { strong: ['criticalsection'], weak: [] },
  blocking: { strong: list('blocking blocked blockage blockierung blocage bloqueo bloqueio 阻塞'), weak: [] },
  resource: { strong: list('resource mutex mutexes semaphore lock spinlock'), weak: list('uses holds') },
  kind: { strong: [], weak: list('type kind trigger sporadic periodic preemptive nonpreemptive') },
  active: { strong: [], weak: list('active enabled enable valid') },
  processor: {
    strong: ['affinity'],
    weak: list('cpu core processor proc pe machine ecu mcu hart kern pinned'),
  },
  unit: { strong: [], weak: ['unit'] },
  name: {
    strong: [],
    weak: list(`name id task job process pid tid thread label jid identifier runnable function activity
      nombre nome nom tarea tarefa tache aufgabe 名称 任务 名前 タスク 이름 имя задача
      tau τ`),
  },
};

export const keywordsOf = (role: Role): string[] => [...KEYWORDS[role].strong, ...KEYWORDS[role].weak];

export const hasStrongKeyword = (words: string[], role: Role): boolean =>
  KEYWORDS[role].strong.some((word) => words.includes(word));

interface Aside {
  words: string[];
  consequence: string;
  /** Whether these values need a word. */
  matters(cells: string[]): boolean;
  /** It cannot change what EDF does with the tasks. */
  isHarmless?: true;
}

const aside = (words: string, what: string, sign?: RegExp): Aside => ({
  words: list(words),
  consequence: `${what} not modelled`,
  matters: (cells) => cells.some((cell) => (sign ? sign.test(cell) : isSet(cell))),
});
const [SOME_TIME, OTHER_POLICY] = [/^[^a-z]*[1-9]|^\[/i, /^(?!$|.*(edf|deadline))/i];

/** What the model leaves out. */
export const UNMODELLED: Record<string, Aside> = {
  priority: {
    ...aside('priority priorities prio pri nice', 'EDF is used, and another policy is'),
    isHarmless: true,
  },
  policy: { ...aside('policy scheduler algorithm', 'another policy is', OTHER_POLICY), isHarmless: true },
  component: { ...aside('component', 'budgets of components are'), matters: varies, isHarmless: true },
  partition: { ...aside('partition server', 'partitions and servers are'), matters: varies },
  precedence: aside('precedence predecessor pred successor depend dependency after', 'precedence is'),
  exclusion: aside('exclusion', 'mutual exclusion without a critical section is'),
  suspension: aside('suspension suspend sleep io', 'self-suspension is', SOME_TIME),
  overhead: aside('overhead switch crpd setup preemptioncost', 'overheads are', SOME_TIME),
  fixedStart: aside('fixedstart', 'fixed start times are', /^\D?\d/),
  speed: aside('speed', "a processor's speed is", /^(?!1(\.0*)?$)[\d.]+$/),
  protocol: aside('protocol', 'that locking protocol is', /inherit|^pip$|preempt|^np/i),
};

/** A value under one of these is a share of something, and no time. */
export const SHARES = list('ratio factor percent pct');

/** Times that come out of a schedule, or are no worst case. */
export const RESULTS =
  list(`response wcrt bcrt finish completion completed end waiting turnaround tat lateness tardiness
  slack laxity margin hyperperiod hyper bcet acet deviation stddev std variance idle elapsed executed consumed spent`);

/** Results, ratios and sizes: with one of these, "deadline" or "offset" does not name the time itself. */
export const OTHER_THINGS = [
  ...SHARES,
  ...RESULTS,
  ...list(`utilisation utilization util density load usage duty miss misses missed met weight penalty profit energy power
  criticality stack memory address size byte kb queue baud description comment note status version revision rev score
  level rank group price amount temp temperature owner year irq vector port pin channel cache ram rom flash payload
  sil asil dal importance reward seed loc`),
];

/** With one of these, even a strong keyword is no cause for doubt: "deadline misses", "stack offset". */
export const SURELY_OTHER =
  list(`miss misses missed met slack laxity margin stack memory address byte baud queue
  cache hyper status version deviation stddev std variance`);

/** "Completion deadline" is the deadline all the same. */
export const ENDINGS = list('response finish completion end after');

/** These may be a time, or say how many tasks a row stands for or which set it is in, or be harmless. */
export const DOUBTFUL = {
  deadline: list('limit latency timeout rd'),
  period: list('repeat repetition tp'),
  offset: list('delay rt ta entry wakeup spawn'),
  sets: list('set taskset scenario'),
  copies: list('instance copies count quantity qty'),
};

export const QUALIFIERS = {
  relative: list('relative rel within until till now relativ relativo relativa 相对'),
  absolute: list('absolute abs absolut absoluto absoluta absolue 绝对'),
  most: list('max maximum maximal worst wc upper latest'),
  least: list('min minimum minimal best bc lower earliest'),
  typical: list('avg average mean typical typ nominal median'),
};

export const ALL_QUALIFIERS = Object.values(QUALIFIERS).flat();

/** Words with which a remark in a cell could alter its figure. */
export const ALTERING = [
  ...list(`twice double triple half per each every times x plus minus
  or if when unless except only without excluding`),
  ...[QUALIFIERS.relative, QUALIFIERS.absolute, SHARES, DELAY_ROLES.flatMap(keywordsOf)].flat(),
  ...Object.values(UNMODELLED).flatMap(({ words }) => words),
];

/** Beside one of these, "cycle" is a unit and no period. */
export const WORK = keywordsOf('wcet');

/** These name a processor only over values that look like one. */
export const PLACEMENTS = list('mapping mapped allocated allocation assigned node');

export const INDEXES = list('no nr num number index idx');

/** These stand after a keyword, and add nothing to it. */
export const SUFFIXES = [
  ...INDEXES,
  ...list('time date case line bound value requirement required length shift zeit 时间 時間 시간'),
];

export const FILLERS = [
  ...SUFFIXES,
  ...list(`of the in is to by on from for de di d i j k n first initial total sched assigned measured estimated
    est expected optional hard soft tiempo tempo temps время`),
];

/** The headers that messages advise. */
export const USUAL_HEADER = {
  tasks: 'name,wcet,period',
  readyJobs: 'id,deadline,remaining',
  arrivingJobs: 'id,arrival,remaining,deadline',
};
