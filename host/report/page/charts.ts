import * as Plot from '@observablehq/plot';
import type { CyclesData, RunData, ScheduleData } from '../data.ts';
import { BAR_INSETS, COLOURS, glyphs, rowLayout, timeLabel } from './common.ts';

const CURVE = {
  height: 360,
  marginLeft: 64,
  marginBottom: 40,
  marginTop: 30,
  style: { fontSize: '12px' },
} as const;

export function demandChart({ demand, overload, unit }: RunData, width: number): Element {
  const end = demand.slice(-1);
  const overloads = overload ? [overload] : [];
  const at = { x: 'length', y: 'demand' };
  return Plot.plot({
    ...CURVE,
    width,
    marginRight: 110,
    x: { label: timeLabel(unit, 'length of the interval') },
    y: { label: timeLabel(unit, 'work due within it'), grid: true },
    marks: [
      Plot.line(demand, { x: 'length', y: 'length', stroke: COLOURS.faint, strokeDasharray: '6 4' }),
      Plot.line(demand, { ...at, curve: 'step-after', stroke: COLOURS.work, strokeWidth: 2 }),
      glyphs(end, 'time available', {
        x: 'length',
        y: 'length',
        textAnchor: 'start',
        dx: 6,
        dy: -7,
      }),
      glyphs(end, 'demand', { ...at, textAnchor: 'start', dx: 6, dy: 7, fill: COLOURS.work }),
      Plot.dot(overloads, { ...at, r: 7, symbol: 'times', stroke: COLOURS.bad, strokeWidth: 3 }),
      glyphs(overloads, 'first overload', { ...at, textAnchor: 'end', dx: -12, dy: -8 }),
    ],
  });
}

export function scheduleChart({ jobs, now, unit }: ScheduleData, width: number): Element {
  const rows = jobs.map((job, row) => ({ ...job, row }));
  const late = rows.filter((job) => job.late);
  return Plot.plot({
    ...rowLayout(
      jobs.map(({ id }) => id),
      width,
    ),
    x: { label: timeLabel(unit), grid: true },
    marks: [
      Plot.ruleX([now], { stroke: COLOURS.faint }),
      Plot.ruleY(rows, {
        y: 'row',
        x1: 'finish',
        x2: 'deadline',
        stroke: COLOURS.faint,
        strokeDasharray: '2 3',
      }),
      Plot.barX(rows, {
        x1: 'start',
        x2: 'finish',
        y: 'row',
        fill: (job) => (job.late ? COLOURS.bad : COLOURS.work),
        ...BAR_INSETS,
        className: 'work',
      }),
      Plot.tickX(rows, { x: 'deadline', y: 'row', stroke: COLOURS.ink, insetTop: 9, insetBottom: 7 }),
      glyphs(rows, '▽', { x: 'deadline', y: 'row', dy: -13 }),
      glyphs(late, 'late', {
        x: 'finish',
        y: 'row',
        textAnchor: 'start',
        dx: 5,

        fontWeight: 'bold',
        className: 'misses',
      }),
    ],
  });
}

export function cyclesChart({ points }: CyclesData, width: number): Element {
  const at = { x: 'tasks', y: 'cycles', z: 'series' };
  const last = Math.max(...points.map(({ tasks }) => tasks));
  // Curves that end at the same height share one label.
  const ends = points.filter(({ tasks }) => tasks === last);
  const labels = [...new Set(ends.map(({ cycles }) => cycles))].map((cycles) => ({
    tasks: last,
    cycles,
    series: ends
      .filter((end) => end.cycles === cycles)
      .map(({ series }) => series)
      .join('\n'),
  }));
  const measured = points.filter((point) => point.measured);
  return Plot.plot({
    ...CURVE,
    width,
    marginRight: 90,
    x: { label: 'tasks' },
    y: { label: 'clock cycles', grid: true, zero: true },
    marks: [
      Plot.line(
        points.filter((point) => !point.measured),
        { ...at, stroke: COLOURS.faint, strokeDasharray: '6 4', strokeWidth: 2 },
      ),
      Plot.line(measured, { ...at, stroke: COLOURS.work, strokeWidth: 2 }),
      Plot.dot(measured, { ...at, fill: COLOURS.work, r: 2.5, className: 'work' }),
      Plot.text(labels, { ...at, text: 'series', textAnchor: 'start', dx: 8 }),
    ],
  });
}
