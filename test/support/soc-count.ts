// The figures of a run, counted from the processor's own state in each cycle. It shares nothing with the monitor, which
// sees only the bus, or with the host's reading of the trace.
import { SOC_IO, SOC_MAP } from '../../firmware-protocol/soc.ts';
import { ORIGIN } from '../../host/operations/kernel/soc/figures.ts';

const FETCH_STATE = 0x40;
const KERNEL_BANK = 63;
const [AWAIT, SLEEP] = [SOC_IO.ioAwaitTask, SOC_IO.ioSleep].map(({ address }) => SOC_MAP.io + 4 * address);

/** Watches `soc` from now on. An instruction lasts from its launch to the next one's. */
export function countCycles(soc, until) {
  const { level } = soc;
  const seen = { work: 0, stalled: 0, interrupts: 0, naps: 0, offClock: 0, wrongPins: 0, jobs: [] };
  const open = new Map();
  let [wasLaunch, worker, wasStalled, steady] = [false, null, false, 0];

  function launch(time) {
    const [pc, bank, isInterrupt] = [level('pc'), level('bank'), level('interrupt') !== 0];
    if (pc === SOC_MAP.jobEnd && !isInterrupt && time <= until) open.get(bank).end = time;
    if (pc === SOC_MAP.jobEnd && !isInterrupt) open.delete(bank);
    if (isInterrupt && time >= 0 && time < until) seen.interrupts++;
    const next = isInterrupt || pc < SOC_MAP.switchEnd || bank === KERNEL_BANK ? null : bank;
    if (next !== worker) steady = 0;
    worker = next;
    if (worker !== null && !open.has(worker) && time < until) {
      open.set(worker, { task: worker, start: time, work: 0 });
      seen.jobs.push(open.get(worker));
    }
  }

  // The launch in the last cycle shows only now, so the count is a cycle behind.
  soc.onCycle = () => {
    const time = level('time') - ORIGIN - 1;
    if (level('starting') === 15 && time <= until) {
      if (wasLaunch) launch(time);
      const isStalled =
        level('waits') === 1 &&
        (level('address') === SLEEP || (level('address') === AWAIT && !level('hasTask')));
      if (time >= 0 && time < until) {
        if (worker !== null) {
          seen.work++;
          open.get(worker).work++;
          if (++steady > 8 && level('watch') !== worker << 1) seen.wrongPins++;
        }
        seen.stalled += Number(wasStalled);
        seen.naps += Number(wasStalled && !isStalled);
        seen.offClock += Number(level('clock') !== level('time'));
      }
      wasStalled = isStalled;
    }
    wasLaunch = level('state') === FETCH_STATE && level('decoded') === 1;
  };
  return seen;
}

/** By the contract's words. A job that is unfinished at a release takes that one's place. */
export function judgeJobs({ threads, until }, jobs) {
  const all = threads.map(({ offset, period, deadline }, task) => {
    const own = jobs.filter((job) => job.task === task);
    const releases = [];
    for (let [release, freeFrom] = [offset, 0]; release < until; release += period) {
      const job = release >= freeFrom ? own.shift() : undefined;
      if (release >= freeFrom) freeFrom = job?.end ?? Number.POSITIVE_INFINITY;
      releases.push({ task, release, due: release + deadline, ...job });
    }
    return releases;
  });
  const isMissed = ({ due, end }) => due <= until && !(end <= due);
  const [first] = all
    .flat()
    .filter(isMissed)
    .sort((a, b) => a.due - b.due);
  const tasks = all.map((releases) => {
    const responses = releases.filter(({ end }) => end).map(({ end, release }) => end - release);
    return {
      released: releases.length,
      completed: responses.length,
      missed: releases.filter(isMissed).length,
      worstResponse: responses.length > 0 ? Math.max(...responses) : null,
    };
  });
  return { tasks, firstMiss: first ? { time: first.due, task: first.task } : null, releases: all.flat() };
}

/** For a run without a miss, in which no job is overtaken before it starts. */
export function worstLatency(releases) {
  const preempts = (job) =>
    releases.every(
      (other) =>
        other === job || other.release > job.release || other.end <= job.release || other.due > job.due,
    );
  return Math.max(
    ...releases.filter((job) => job.start && preempts(job)).map(({ start, release }) => start - release),
  );
}
