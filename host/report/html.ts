import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { packagePath } from '../base/paths.ts';
import { printableJson } from '../base/text.ts';
import { descriptionOf } from '../designs/index.ts';
import { timeAt } from '../model/exact-result.ts';
import { toNumber } from '../model/time.ts';
import type { CyclesResult } from '../operations/cycles.ts';
import type { RunResult } from '../operations/run/run.ts';
import type { ScheduleResult } from '../operations/schedule/schedule.ts';
import type { ReportData, RunData } from './data.ts';
import { Markup, markup } from './markup.ts';
import { type Summary, summariseCycles } from './summaries.ts';
import { type OfFile, shownTime, summariseRun, summariseSchedule } from './task-summaries.ts';

const LATE_CLOCK = 1e9;

const STYLE = new Markup(`
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: white; max-width: 1200px; margin: 1.5em auto; padding: 0 1em; overflow-wrap: anywhere }
h1 { font-size: 1.5em; margin: 0 } h2 { font-size: 1.15em; margin: 1.2em 0 .3em } p { margin: .3em 0 }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0 1em } dt { font-weight: 600 } dd { margin: 0 }
table { border-collapse: collapse } th, td { padding: .15em .8em; border-bottom: 1px solid #ddd; text-align: left }
.number { text-align: right; font-variant-numeric: tabular-nums } .note { color: #555 } button { font: inherit }
#timeline { cursor: grab } body > svg { max-width: 100%; height: auto }`);

function tableOf({ header, rows }: Summary): Markup {
  const align = (column: number): string =>
    rows.some((row) => typeof row[column] === 'number') ? 'number' : 'text';
  const head = header.map((title, column) => markup`<th class="${align(column)}">${title}</th>`);
  const body = rows.map(
    (row) =>
      markup`<tr>${row.map((cell, column) => markup`<td class="${align(column)}">${cell}</td>`)}</tr>\n`,
  );
  return markup`<table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`;
}

/** The data, the script that draws them, and the policy that lets only that script run. */
function drawing(data: ReportData): { scripts: Markup; policy: string } {
  const script = readFileSync(packagePath('dist', 'report-page.iife.js'), 'utf8').replaceAll(
    '</script',
    '<\\/script',
  );
  return {
    scripts: markup`<script id="data" type="application/json">${new Markup(printableJson(data).replaceAll('<', '\\u003c'))}</script>
<script>${new Markup(script)}</script>`,
    policy: `; script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'`,
  };
}

function page(title: string, summary: Summary, figures: Markup, data?: ReportData): string {
  const { scripts = '', policy: mayRun = '' } = data ? drawing(data) : {};
  // Nothing may be fetched.
  const policy = `default-src 'none'; style-src 'unsafe-inline'${mayRun}`;
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${title}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${title}</h1>
<p class="note">${summary.origin}</p>
<dl>${summary.facts.map(([label, value]) => markup`<dt>${label}</dt><dd>${value}</dd>`)}</dl>
${figures}
<h2>Figures</h2>
${tableOf(summary)}
${scripts}
</body>
</html>
`.text;
}

/** Around an SVG of our own. */
export function figurePage(title: string, summary: Summary, svg: string): string {
  return page(title, summary, new Markup(svg));
}

function chart(heading: string, legend: string): Markup {
  return markup`<h2>${heading}</h2><p class="note">${legend}</p><div id="chart"></div>`;
}

export function scheduleReport(result: OfFile<ScheduleResult>, file: string): string {
  const { unit, order, late } = result;
  const start = timeAt(result, 'now', result.now);
  // So late on the clock, a chart could not tell the times apart, nor fit their digits on its axis.
  const countsFromNow = result.now >= LATE_CLOCK;
  const charted = (key: 'finish' | 'deadline'): number[] =>
    result[key].map((time, index) =>
      toNumber(timeAt(result, `${key}.${index}`, time).sub(countsFromNow ? start : 0)),
    );
  const [now, finish, deadline] = [countsFromNow ? 0 : result.now, charted('finish'), charted('deadline')];
  const jobs = order.map((id, index) => ({
    id,
    start: finish[index - 1] ?? now,
    finish: finish[index] ?? now,
    deadline: deadline[index] ?? now,
    late: late.includes(id),
  }));
  const figure = chart(
    'Jobs against their deadlines',
    `A bar is a job running, and ▽ is its deadline.${countsFromNow ? ` Times count from now, which is ${shownTime(start)}.` : ''}`,
  );
  return page(`Schedule of ${basename(file)}`, summariseSchedule(result), figure, {
    kind: 'schedule',
    unit,
    now,
    jobs,
  });
}

export function cyclesReport(result: CyclesResult): string {
  const points = result.rows.flatMap(({ tasks, cycles, operation = 'measured', paper }) => [
    { series: operation, tasks, cycles, measured: true },
    ...(paper === null ? [] : [{ series: 'paper', tasks, cycles: paper, measured: false }]),
  ]);
  const figure = chart(
    'Cycles against task count',
    `Dots are measured${descriptionOf(result).paperCycles ? "; the dashed line is the paper's design" : ''}.`,
  );
  return page(`Clock cycles of ${result.design}`, summariseCycles(result), figure, {
    kind: 'cycles',
    points,
  });
}

export function runReport(result: OfFile<RunResult>, data: RunData, file: string): string {
  const isPart = data.from > 0 || data.to < result.until;
  const part = `The run is too long for one page, which holds about ${data.from} to ${data.to}; --trace writes all of it.`;
  return timelinePage(`Run of ${basename(file)}`, summariseRun(result), data, isPart ? part : '');
}

export function timelinePage(title: string, summary: Summary, data: RunData, note: string): string {
  const buttons = {
    'zoom-in': 'Zoom in',
    'zoom-out': 'Zoom out',
    earlier: 'Earlier',
    later: 'Later',
    whole: 'Whole run',
    ...(data.firstMiss === null ? {} : { 'first-miss': 'First miss' }),
  };
  const figures = markup`<h2>Timeline</h2>
<p class="note">A bar is a job running. ▲ release, ▽ deadline, ○ preemption, ✕ missed deadline. Scroll to zoom, drag to move.
${note}</p>
<p>${Object.entries(buttons).map(([id, label]) => markup`<button id="${id}">${label}</button> `)}<span id="view" class="note" aria-live="polite"></span></p>
<div id="timeline"></div>
${chart('Demand against time', 'The most work that can be released and due within an interval, with any blocking. Above the dashed line it cannot all be done.')}`;
  return page(title, summary, figures, data);
}
