import * as Plot from '@observablehq/plot';
import { bisectLeft, bisectRight, median, scaleLinear, select, zoom, zoomIdentity } from 'd3';
import type { Lane } from '../../operations/run/run.ts';
import type { RunData } from '../data.ts';
import {
  BAR_INSETS,
  COLOURS,
  element,
  glyphs,
  keepDrawn,
  LANE_HEIGHT,
  rowLayout,
  timeLabel,
} from './common.ts';

// Only what is in view and can be told apart is drawn, so a long run is as quick as a short one.
const MOST_SHAPES = 2500;
const MARK_PIXELS = 7;
const JOBS_AT_FIRST = 8;

type View = [from: number, to: number];

interface Mark {
  row: number;
  time: number;
}

function between(times: number[], [from, to]: View): number[] {
  return times.slice(bisectLeft(times, from), bisectRight(times, to));
}

/** Runs closer than `gap` become one bar. */
function bars(
  { starts, ends }: Lane,
  row: number,
  [from, to]: View,
  gap: number,
): { row: number; start: number; end: number }[] {
  const merged: { row: number; start: number; end: number }[] = [];
  for (let index = bisectLeft(ends, from); (starts[index] ?? Number.POSITIVE_INFINITY) <= to; index++) {
    const [start, end] = [Math.max(from, starts[index] as number), Math.min(to, ends[index] as number)];
    const last = merged.at(-1);
    if (last && start - last.end < gap && end - start < gap) last.end = end;
    else merged.push({ row, start, end });
  }
  return merged;
}

function thinned(times: number[], gap: number): number[] {
  let last = Number.NEGATIVE_INFINITY;
  return times.filter((time) => {
    if (time - last < gap) return false;
    last = time;
    return true;
  });
}

function draw({ lanes, unit }: RunData, view: View, width: number): Element {
  const layout = rowLayout(
    lanes.map(({ name }) => name),
    width,
  );
  const pixel = (view[1] - view[0]) / (width - layout.marginLeft);
  const perLane = Math.min(width / MARK_PIXELS, MOST_SHAPES / lanes.length);
  const coarse = (view[1] - view[0]) / perLane;
  let crowded = false;

  const marks = (timesOf: (lane: Lane) => number[]): Mark[] =>
    lanes.flatMap((lane, row) => {
      const times = timesOf(lane);
      crowded ||= times.length > perLane;
      return times.length > perLane ? [] : times.map((time) => ({ row, time }));
    });
  const releases = marks((lane) => between(lane.releases, view));
  const preemptions = marks((lane) => between(lane.preemptions, view));
  const deadlines = marks(({ releases: all, deadline }) =>
    between(all, [view[0] - deadline, view[1] - deadline]).map((time) => time + deadline),
  );
  const misses = lanes.flatMap((lane, row) =>
    thinned(between(lane.misses, view), coarse).map((time) => ({ row, time })),
  );
  const work = lanes.flatMap((lane, row) => {
    const fine = bars(lane, row, view, pixel);
    return fine.length > 2 * perLane ? bars(lane, row, view, coarse) : fine;
  });

  // The edges of the view are wherever the mouse left them, so a pixel's worth of digits will do.
  const digits = Math.min(17, Math.max(8, Math.ceil(Math.log10(view[1] / pixel)) + 1));
  const shown = view.map((time) => Number(time.toPrecision(digits)));
  element('view').textContent =
    `${shown[0]} to ${shown[1]}${unit ? ` ${unit}` : ''}${crowded ? '. Crowded rows are merged: zoom in for their marks.' : ''}`;
  const at = { x: 'time', y: 'row' };
  return Plot.plot({
    ...layout,
    x: { domain: view, label: timeLabel(unit), grid: true },
    marks: [
      Plot.ruleY(lanes.keys(), { y: (row) => row, dy: LANE_HEIGHT / 2, stroke: COLOURS.line }),
      Plot.barX(work, {
        x1: 'start',
        x2: ({ start, end }) => Math.max(end, start + pixel),
        y: 'row',
        fill: COLOURS.work,
        ...BAR_INSETS,
        className: 'work',
      }),
      glyphs(releases, '▲', { ...at, dy: 11, className: 'releases' }),
      glyphs(deadlines, '▽', { ...at, dy: -12, className: 'deadlines' }),
      Plot.dot(preemptions, { ...at, r: 3, fill: 'white', stroke: COLOURS.ink, className: 'preemptions' }),
      Plot.dot(misses, {
        ...at,
        r: 7,
        symbol: 'times',
        stroke: COLOURS.bad,
        strokeWidth: 3,
        className: 'misses',
      }),
    ],
  });
}

/** A few deadlines around the first miss, or else a few jobs of a typical task. */
function firstView({ lanes, from, to, firstMiss }: RunData): View {
  const gapOf = ({ releases }: Lane): number => (to - from) / Math.max(1, releases.length);
  const gaps = lanes.map(gapOf).sort((a, b) => a - b);
  const missing = lanes.find(({ misses }) => misses[0] === firstMiss);
  const length = Math.min(
    to - from,
    missing
      ? 4 * Math.max(missing.deadline, median(lanes, ({ deadline }) => deadline) ?? 0)
      : JOBS_AT_FIRST * (gaps[gaps.length >> 2] ?? to),
  );
  const start = Math.min(to - length, Math.max(from, (firstMiss ?? from) - 0.6 * length));
  return [start, start + length];
}

export function showTimeline(data: RunData): void {
  const whole: View = [data.from, data.to];
  let view = firstView(data);
  const redraw = keepDrawn('timeline', (width) => draw(data, view, width));

  const host = select(element('timeline'));
  const range = (): View => {
    const {
      marginLeft,
      marginRight = 0,
      width = 0,
    } = rowLayout(
      data.lanes.map(({ name }) => name),
      element('timeline').clientWidth,
    );
    return [marginLeft, width - marginRight];
  };
  const extent = (): [View, View] => [
    [range()[0], 0],
    [range()[1], 1],
  ];
  let frame = 0;
  const zooming = zoom<HTMLElement, unknown>()
    .scaleExtent([1, 1e9])
    .extent(extent)
    .constrain((transform) => zoom().constrain()(transform, extent(), extent()))
    .on('zoom', ({ transform }) => {
      view = transform.rescaleX(scaleLinear(whole, range())).domain();
      cancelAnimationFrame(frame);
      frame = requestAnimationFrame(redraw);
    });
  const show = ([from, to]: View): void => {
    const scale = (whole[1] - whole[0]) / (to - from);
    host.call(
      zooming.transform,
      zoomIdentity.translate(range()[0] - scale * scaleLinear(whole, range())(from), 0).scale(scale),
    );
  };
  host.call(zooming);
  show(view);

  const pan = (share: number): void =>
    zooming.translateBy(
      host,
      ((range()[1] - range()[0]) * share * (view[1] - view[0])) / (whole[1] - whole[0]),
      0,
    );
  const actions = {
    'zoom-in': () => zooming.scaleBy(host, 2),
    'zoom-out': () => zooming.scaleBy(host, 0.5),
    earlier: () => pan(0.5),
    later: () => pan(-0.5),
    whole: () => show(whole),
    'first-miss': () => show(firstView(data)),
  };
  for (const [id, action] of Object.entries(actions))
    document.getElementById(id)?.addEventListener('click', action);
}
