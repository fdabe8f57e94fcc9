// The script inside a report. It is bundled for the browser, with the plotting library.
import type { ReportData } from '../data.ts';
import { cyclesChart, demandChart, scheduleChart } from './charts.ts';
import { element, keepDrawn } from './common.ts';
import { showTimeline } from './timeline.ts';

const data: ReportData = JSON.parse(element('data').textContent ?? '');

if (data.kind === 'run') {
  showTimeline(data);
  keepDrawn('chart', (width) => demandChart(data, width));
} else {
  keepDrawn('chart', (width) =>
    data.kind === 'schedule' ? scheduleChart(data, width) : cyclesChart(data, width),
  );
}
