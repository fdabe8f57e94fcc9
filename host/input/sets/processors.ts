// One processor is modelled, so a file with several needs the user's word.
import { plural, quoted, shortList } from '../../base/text.ts';
import type { Source } from '../file/source.ts';

const MOST_PROCESSORS = 1024;

interface Placed {
  name: string;
  line: number | undefined;
  /** The processors that it may run on; none if it is not pinned. */
  pins: string[];
}

/** How many processors the file says it has, and where. */
type Declared = { count?: number | undefined; line?: number | undefined };
type Taken<T> = { taken: T[]; assumed: string[]; skipped: string[] };

/** Reads `2`, `core1`, `[0, 1]`, `0-3`, or a mask with a bit for each. */
export function parsePins(text: string, isMask = false): string[] {
  const bare = text.replace(/^\[|\]$/g, '').trim();
  if (/^0x[\da-f]+$/i.test(bare) || (isMask && /^\d+$/.test(bare)))
    return [...BigInt(bare.slice(0, 100)).toString(2)]
      .reverse()
      .flatMap((bit, index) => (bit === '1' ? String(index) : []));
  if (/^(|[-–—*]|-1|any|all|none|null|n\/?a)$/i.test(bare)) return [];
  if (!/^\d[\d\s,;|-]*$/.test(bare)) return [bare.replace(/^(\d+)\.0+$/, '$1')];
  return [...bare.matchAll(/(\d+)(?:-(\d+))?/g)]
    .slice(0, MOST_PROCESSORS)
    .flatMap(([, from, to = from]) => {
      const length = Math.min(MOST_PROCESSORS, Math.max(1, Number(to) - Number(from) + 1));
      return Array.from({ length }, (_, index) => String(Number(from) + index));
    })
    .slice(0, MOST_PROCESSORS);
}

/** By its name, or by the number in that name. */
export function findProcessor(names: readonly string[], wanted: string): string | undefined {
  const numbered = names.filter((name) => /^\D*(\d+)\D*$/.exec(name)?.[1] === wanted);
  const named = names.find((name) => name.toLowerCase() === wanted.toLowerCase());
  return named ?? (numbered.length === 1 ? numbered[0] : undefined);
}

/** The tasks to take, and those left out in words. */
export function onOneProcessor<T extends Placed>(
  tasks: T[],
  source: Source,
  declared: Declared = {},
): Taken<T> {
  const { error, warn } = source;
  const choice = source.options.processor;
  const names = [...new Set(tasks.flatMap(({ pins }) => pins))];
  const arePinned = names.length > 0 && tasks.every(({ pins }) => pins.length > 0);
  const count = arePinned ? names.length : Math.max(names.length, declared.count || 1);
  if (choice === 'all' || (choice === undefined && (count < 2 || tasks.length < 2)))
    return { taken: tasks, assumed: count > 1 ? [`${count} processors as one`] : [], skipped: [] };

  const all = '--processor all puts all tasks on one.';
  if (names.length === 0 && choice === undefined)
    throw error(`has ${count} processors, and only one is modelled`, declared.line, all);
  const unpinned = `does not say which tasks run on processor ${choice}`;
  if (names.length === 0) throw error(unpinned, undefined, count > 1 ? all : 'Leave --processor out.');
  const [listed, advice] = [
    shortList(names, 8),
    `--processor ${names[0]} takes the tasks of that one, and ${all}`,
  ];
  if (choice === undefined) {
    const line = tasks.find(({ pins }) => pins.some((pin) => pin !== names[0]))?.line ?? declared.line;
    throw error(
      `spreads its tasks over ${count} processors (${listed}), and only one is modelled`,
      line,
      advice,
    );
  }
  const chosen = findProcessor(names, String(choice));
  if (!chosen)
    throw error(`has no task on processor ${quoted(`${choice}`)}, only on ${listed}`, undefined, advice);
  const taken = tasks.filter(({ pins }) => pins.length === 0 || pins.includes(chosen));
  for (const { name, line, pins } of taken)
    if (pins.length !== 1)
      warn(`it may run elsewhere too, but counts in full on processor ${chosen}`, line, name);
  const left = tasks.length - taken.length;
  const skipped = left > 0 ? [`${plural(left, 'task')} on other processors`] : [];
  return { taken, assumed: [`only processor ${chosen}`], skipped };
}
