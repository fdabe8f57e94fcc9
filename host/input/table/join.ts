// The lists of several processors are one set, and so are a list of periodic tasks and one of sporadic tasks.
import { quoted } from '../../base/text.ts';
import { SPORADIC } from '../cells/remarks.ts';
import { claimOf } from '../cells/title-meaning.ts';
import { type Header, keyOf, parseHeader } from '../cells/title-words.ts';
import { type Candidate, checkGridSize, type Grid, LIKENESS } from './grid.ts';
import { withoutTotals } from './totals.ts';

const placeOf = (header: Header): string =>
  claimOf(header) === 'name' ? 'name' : header.words.length > 0 ? keyOf(header) : header.title;

/** With a column under `title` for what tells the parts apart. */
function joined(title: string, parts: Candidate[]): Grid {
  const [grids, headers]: [Grid[], Header[]] = [[], []];
  const rows = parts.flatMap(({ name, processor, open }) => {
    const grid = withoutTotals(open());
    grids.push(grid);
    const { unit = '' } = grid.settings ?? {};
    const places: number[] = [];
    for (const header of [...grid.headers, parseHeader(title), ...(unit ? [parseHeader('unit')] : [])]) {
      const same = headers.findIndex((own, at) => placeOf(own) === placeOf(header) && !places.includes(at));
      places.push(same < 0 ? headers.push(header) - 1 : same);
    }
    checkGridSize(grid.source, grid.rows, headers.length);
    const label = title === 'processor' ? processor : name;
    return grid.rows.map(({ line, cells }) => {
      const all = [...grid.headers.map((_, column) => cells[column]), label, unit];
      return { line, cells: headers.map((_, at) => all[places.indexOf(at)] ?? '') };
    });
  });
  const first = grids[0] as Grid;
  checkGridSize(first.source, rows, headers.length);
  const keys = parts.flatMap(({ name = '' }) => name.split('.').map(quoted));
  const skipped = [...new Set(grids.flatMap((grid) => grid.skipped))].filter((key) => !keys.includes(key));
  return { ...first, table: undefined, headers, rows, skipped };
}

export function withSetsJoined<T>(candidates: Candidate<T>[], joinsKinds: boolean): Candidate<T | Grid>[] {
  const lists = candidates.filter(({ likeness }) => likeness === LIKENESS.tasks) as Candidate[];
  const placed = lists.filter(({ processor }) => processor !== undefined);
  const names = lists.map(({ name = '' }) => name);
  const stems = new Set(names.map((name) => name.replace(/periodic|sporadic|tasks?|[\W_]/gi, '')));
  const sporadic = names.filter((name) => SPORADIC.test(name));
  const isPair = stems.size === 1 && names.length === 2 && sporadic.length === 1;
  const parts = placed.length > 1 ? placed : isPair && joinsKinds ? lists : [];
  const open = (): Grid => joined(parts === placed ? 'processor' : 'list type', parts);
  const others = candidates.filter((candidate) => !parts.includes(candidate as Candidate));
  return parts[0] ? [{ line: parts[0].line, likeness: LIKENESS.tasks, open }, ...others] : others;
}
