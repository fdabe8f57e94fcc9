// What a row says beyond a strictly periodic task: jitter, blocking, locks, and whether it is sporadic.
import type { CriticalSection, PeriodicTask } from '../../model/tasks.ts';
import { toTime } from '../../model/time.ts';
import { isSet } from '../cells/cell.ts';
import { EVENT, PERIODIC, SPORADIC, saidBy, UNPREEMPTED } from '../cells/remarks.ts';
import type { Column } from '../columns/column.ts';
import type { Entry, Sheet } from './sheet.ts';

type Delays = Pick<PeriodicTask, 'jitter' | 'blocking' | 'sections' | 'sporadic'>;

/** A period that is only the least time between arrivals. */
const LEAST_GAP = /\b(interarrival|m?iat|mit|separation|min(imum|imal)?|least|max(imum)?|sporadic)\b/i;

const cellOf = (column: Column | undefined, { number }: Entry): string => column?.cells[number - 1] ?? '';

/** The column that says this of a task. */
export function kindOf({ columns }: Sheet, entry: Entry, kind: RegExp): Column | undefined {
  return columns.of('kind').find((column) => kind.test(saidBy(column.header, cellOf(column, entry))));
}

function isSporadic(sheet: Sheet, entry: Entry): boolean {
  if (kindOf(sheet, entry, SPORADIC)) return true;
  if (kindOf(sheet, entry, PERIODIC)) return false;
  if (kindOf(sheet, entry, EVENT)) return true;
  const { columns, grid } = sheet;
  const column = [...columns.of('period'), ...columns.of('rate')].find((own) => isSet(cellOf(own, entry)));
  const isLeast = LEAST_GAP.test(`${column?.header.words.join(' ')} ${cellOf(column, entry)}`);
  return isLeast || (SPORADIC.test(grid.table ?? '') && !PERIODIC.test(grid.table ?? ''));
}

/** A section belongs to the locks that its row names, or to the one that its title names, or else to none. */
function sectionsOf(sheet: Sheet, entry: Entry): CriticalSection[] {
  const { columns, grid } = sheet;
  const [resource] = columns.of('resource');
  const named = cellOf(resource, entry).toLowerCase();
  const locks = named.split(/\s*[,;|+&[\]]\s*| and |(?<=\d) +/).filter(isSet);
  if (resource && locks.length > 0 && !entry.section)
    grid.source.leaveOut(resource.header.title, 'this row does not say for how long it is held', entry.line);
  const sections = entry.sections.flatMap(([{ header }, time]): CriticalSection[] => {
    const isTitled = columns.of('section').length > 1 || /\w\.(?!length|duration)\w/.test(header.title);
    const [length, names] = [toTime(time), !resource && isTitled ? [header.title] : locks];
    const isOpen = names.length === 0 || header.words.includes('nonpreemptive');
    return isOpen ? [{ length }] : names.map((name) => ({ length, resource: name }));
  });
  if (kindOf(sheet, entry, UNPREEMPTED)) sections.unshift({ length: toTime(sheet.timeOf(entry, 'wcet')) });
  return sections;
}

export function delaysOf(sheet: Sheet, entry: Entry): Delays {
  const [{ jitter, blocking }, sections] = [entry, sectionsOf(sheet, entry)];
  const aperiodic = kindOf(sheet, entry, /aperiodic/i);
  const why = 'an aperiodic task has no bound on its arrivals; if the period is one, write "sporadic"';
  if (aperiodic) sheet.grid.source.leaveOut(aperiodic.header.title, why, entry.line);
  return {
    ...(jitter && { jitter: toTime(jitter) }),
    ...(blocking && { blocking: toTime(blocking) }),
    ...(sections.length > 0 && { sections }),
    ...(isSporadic(sheet, entry) && { sporadic: true }),
  };
}
