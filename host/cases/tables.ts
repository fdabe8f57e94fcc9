// Cases for `selection` and `chain`. Each shape aims at one way in which a scheduler can be wrong.
import { decide, type Entry, type Table } from '../model/schedule.ts';
import { longestSpan, type Size } from '../model/window.ts';
import type { Random } from './random.ts';

interface Setting {
  random: Random;
  count: number;
  longest: number;
}

/** Entries whose deadlines count from a time of 0, and span at most `longest` together with it. */
type Shape = (setting: Setting) => Entry[];

function repeat(count: number, make: (index: number) => Entry): Entry[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

const scattered: Shape = ({ random, count, longest }) => {
  const span = random.scale(longest);
  const past = random.chance(0.3) ? random.between(0, span) : 0;
  const work = random.chance(0.7) ? Math.ceil((2 * span) / (count + 2)) : random.scale(longest);
  return repeat(count, () => ({
    deadline: random.between(0, span) - past,
    remaining: random.between(0, work),
  }));
};

const tied: Shape = (setting) => {
  const entries = scattered(setting);
  const few = entries.slice(0, setting.random.between(1, 4));
  return entries.map((entry) => ({ ...entry, deadline: setting.random.pick(few).deadline }));
};

/** Deadlines that differ in one bit, so that each bit of a comparator gets to decide. */
const nearTies: Shape = ({ random, count, longest }) => {
  const base = random.between(0, longest);
  const bits = random.between(1, Math.log2(longest + 1));
  const past = random.pick([0, longest]);
  return repeat(count, () => ({
    deadline: (base ^ (2 ** random.between(0, bits - 1))) - past,
    remaining: random.scale(longest >> 2),
  }));
};

/** Neighbouring deadlines, anywhere in the window. */
const crowded: Shape = ({ random, count, longest }) => {
  const span = Math.min(longest, random.between(1, count + 1));
  const first = random.between(-longest, longest - span);
  return repeat(count, () => ({
    deadline: first + random.between(0, span),
    remaining: random.scale(longest >> 2),
  }));
};

/** Every deadline within `slack` of the finish time, in rows of any order. */
function fitted({ random, count, longest }: Setting, slack: (position: number) => number): Entry[] {
  const total = random.chance(0.5) ? longest : random.scale(longest);
  const finishes = Array.from({ length: count }, () => random.between(0, total)).sort((a, b) => a - b);
  const entries = finishes.map((finish, position) => ({
    deadline: Math.max(0, Math.min(longest, finish + slack(position))),
    remaining: finish - (finishes[position - 1] ?? 0),
  }));
  return random.shuffled(entries);
}

const exactFit: Shape = (setting) => fitted(setting, () => 0);
const lastLate: Shape = (setting) => fitted(setting, (position) => (position === setting.count - 1 ? -1 : 0));
const onTheEdge: Shape = (setting) => fitted(setting, () => setting.random.between(-1, 1));

const oneLate: Shape = (setting) => {
  const victim = setting.random.between(0, setting.count - 1);
  return fitted(setting, (position) => (position === victim ? -1 : 0));
};

const zeros: Shape = ({ random, count }) =>
  repeat(count, () => ({ deadline: random.pick([-1, 0, 0, 1]), remaining: random.pick([0, 0, 0, 1]) }));

/** The sum passes the window, or a whole turn of the clock, and may come out looking small. */
const overflowing: Shape = ({ random, count, longest }) => {
  const share = random.pick([1, 2 / count, 3 / count]);
  const light = random.pick([0, 1, longest >> 5]);
  return repeat(count, () => ({
    deadline: longest - random.between(0, longest >> 3),
    remaining: random.chance(share) ? random.between(longest >> 1, longest) : random.between(0, light),
  }));
};

const windowEdges: Shape = ({ random, count, longest }) => {
  const first = -random.pick([0, 1, longest >> 1, longest - 1, longest]);
  return repeat(count, () => ({
    deadline: first + random.pick([0, 1, longest - 1, longest]),
    remaining: random.pick([0, 0, 1, longest]),
  }));
};

const presorted: Shape = (setting) => {
  const direction = setting.random.pick([1, -1]);
  return scattered(setting).sort((a, b) => direction * (a.deadline - b.deadline));
};

const SHAPES = [
  scattered,
  tied,
  exactFit,
  lastLate,
  overflowing,
  onTheEdge,
  zeros,
  nearTies,
  oneLate,
  windowEdges,
  presorted,
  crowded,
];

function drawCount(random: Random, slots: number, round: number): number {
  // The first rounds take the extremes in turn, so that a short run has them too.
  const extremes = [slots, slots, slots, slots, 1, 0];
  if (round < 2 * extremes.length) return extremes[round % extremes.length] as number;
  return random.chance(0.45)
    ? slots
    : random.chance(0.2)
      ? random.between(0, Math.min(slots, 5))
      : random.between(1, slots);
}

/** Just before a wrap of the clock or of its sign, or anywhere. */
function drawNow(random: Random, longest: number): number {
  const turn = 2 * (longest + 1);
  return random.pick([
    0,
    turn - 1 - random.scale(longest),
    longest - random.scale(longest),
    random.between(0, turn - 1),
  ]);
}

/** The same table with one entry changed, inside the window that the others span. */
function edited(random: Random, { now, entries }: Table): Table {
  const { order } = decide(entries, now);
  const row = random.between(0, entries.length - 1);
  const entry = entries[row] as Entry;
  const deadline = order.length > 0 ? (entries[random.pick(order)] as Entry).deadline : now;
  const changed = random.pick([
    { ...entry, deadline },
    { ...entry, remaining: entry.remaining >> 1 },
    entry.active === false ? { deadline, remaining: entry.remaining } : { ...entry, active: false },
  ]);
  return { now, entries: entries.with(row, changed) };
}

/** One case: a table, and sometimes that table again after an edit. */
export function drawTables(random: Random, index: number, { slots, timeBits }: Size): Table[] {
  const longest = longestSpan(timeBits);
  const shape = SHAPES[index % SHAPES.length] as Shape;
  const count = drawCount(random, slots, index);
  const inactive = random.chance(0.25) ? random.between(1, Math.max(1, count)) : 0;
  const now = drawNow(random, longest);

  const entries = shape({ random, count: Math.max(0, count - inactive), longest }).map(
    (entry): Entry => ({ ...entry, deadline: now + entry.deadline }),
  );
  // What an inactive entry holds must not matter, so it may lie outside the window.
  while (entries.length < count) {
    const junk = {
      deadline: random.between(0, 2 * longest + 1),
      remaining: random.between(0, longest),
      active: false,
    };
    entries.splice(random.between(0, entries.length), 0, junk);
  }
  const table = { now, entries };
  return count > 0 && random.chance(0.15) ? [table, edited(random, table)] : [table];
}
