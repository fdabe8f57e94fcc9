// Plain ways to try to make a neighbour late. The first three work on the Verilog of release 1.1.
import type { Task, Trial } from './trial.ts';

/** It works for 0.8 of a unit and then sleeps, so it is never running at a tick. */
export const NAPPER = (unit: number): Trial => ({
  seed: 1,
  unit,
  entry: 0,
  tasks: [
    { does: 'dodgeTicks', budget: 1, period: 10, blocks: true },
    { does: 'honest', budget: 16, period: 20 },
  ],
  cycles: 400 * unit,
});

/** No task has those inputs. */
export const STORM: Trial = {
  seed: 1,
  unit: 48,
  entry: 0,
  tasks: [{ does: 'honest', budget: 50, period: 100 }],
  storms: [2, 3, 6, 2],
  cycles: 5000 * 48,
};

/** 5 us in every 40, and a hundred of 2 us in every 5 ms, which are released just before it. */
export const BURST: Trial = {
  seed: 1,
  unit: 48,
  entry: 20,
  tasks: [
    { does: 'honest', budget: 5, period: 40, offset: 1 },
    ...Array<Task>(100).fill({ does: 'honest', budget: 2, period: 5000 }),
  ],
  cycles: 15_000 * 48,
};

/** Each new task comes with a whole budget. */
export const CHURN: Trial = {
  seed: 1,
  unit: 1000,
  entry: 0,
  tasks: [
    { does: 'honest', budget: 55, period: 100 },
    { does: 'churn', budget: 1, period: 10 },
    { does: 'spin', budget: 8, period: 30, transient: true },
  ],
  cycles: 2000 * 1000,
};

/** It wakes just before its deadline with all of its budget, and the other's jobs are due soon after. */
export const AMBUSH: Trial = {
  seed: 1,
  unit: 1000,
  entry: 0,
  tasks: [
    { does: 'honest', budget: 5, period: 10 },
    { does: 'ambush', budget: 30, period: 100, blocks: true, keepsPhase: true },
  ],
  cycles: 1000 * 1000,
};

/** Two tasks are given the same part of the processor by turns. */
export const SHIFT: Trial = {
  seed: 1,
  unit: 1000,
  entry: 0,
  tasks: [
    { does: 'honest', budget: 20, period: 100 },
    { does: 'shift', budget: 2, period: 10 },
    { does: 'spin', budget: 15, period: 50, changing: true },
    { does: 'spin', budget: 1, period: 50, offset: 25, changing: true },
  ],
  cycles: 4000 * 1000,
};
