import { exchangeAll } from '../../driver/batch.ts';
import type { Device } from '../../driver/device.ts';
import { type LiveSnapshot, operationWrites, performAndInspect } from '../../driver/live.ts';
import { cycleBound, scheduleSeries } from '../../driver/table.ts';
import { LIVE_CYCLE_BOUNDS } from '../../model/cycles.ts';
import type { LiveOperation } from '../../model/live.ts';
import type { Table } from '../../model/schedule.ts';
import type { Coverage } from './coverage.ts';
import { differingKeys } from './differences.ts';
import { expectOperations, expectTable } from './expectations.ts';
import { firstSteps, type Mismatch, type Scenario } from './scenario.ts';

/** Both answers to one step. */
export interface Comparison {
  model: object;
  hardware: object;
  differences: string[];
  cycles: number;
  mostCycles: number;
}

function compare(model: object, hardware: { cycles: number }, mostCycles: number): Comparison {
  return {
    model,
    hardware,
    differences: differingKeys(model, hardware),
    cycles: hardware.cycles,
    mostCycles,
  };
}

export async function measureTables(
  device: Device,
  series: Table[][],
  coverage?: Coverage,
): Promise<Comparison[][]> {
  const answers = await scheduleSeries(device, series);
  return series.map((tables, index) => {
    coverage?.countTables(tables, device.info);
    return (answers[index] ?? []).map((hardware, step) => {
      const table = tables[step] as Table;
      return compare(expectTable(table), hardware, cycleBound(device.info, table.entries.length));
    });
  });
}

/** Compares the whole state after each operation from `first` on. */
export async function measureOperations(
  { bus, info }: Device,
  operations: LiveOperation[],
  first = 0,
  coverage?: Coverage,
): Promise<Comparison[]> {
  const expected = expectOperations(operations, info).slice(first);
  const judged = operations.slice(first);
  coverage?.countOperations(judged, expected, info);
  const exchanges = judged.map((operation, step) =>
    performAndInspect(info, operation, expected[step]?.tasks.map(({ id }) => id) ?? []),
  );
  // Which interrupts the first `clear` raises would otherwise depend on what was there.
  const prelude: LiveOperation[] = [{ type: 'clear', now: 0 }, ...operations.slice(0, first)];
  exchanges[0]?.before.unshift(...prelude.flatMap(operationWrites));
  const snapshots = await exchangeAll(bus, exchanges);
  return judged.map(({ type }, step) =>
    compare(expected[step] as object, snapshots[step] as LiveSnapshot, LIVE_CYCLE_BOUNDS[type]),
  );
}

/** A count of cycles outside the design's bound is a mismatch too. */
function firstMismatch(scenario: Scenario, steps: Comparison[]): Mismatch | null {
  for (const [index, { model, hardware, cycles, mostCycles, ...step }] of steps.entries()) {
    const differences =
      cycles >= 1 && cycles <= mostCycles ? step.differences : [...step.differences, 'cycles'];
    if (differences.length === 0) continue;
    const expected = { ...model, cycles: `1 to ${mostCycles}` };
    return {
      scenario: firstSteps(scenario, index + 1),
      differences,
      model: expected,
      hardware: { ...hardware },
    };
  }
  return null;
}

/** Runs scenarios on hardware and model. Gives a mismatch, or null, for each. */
export async function check(
  device: Device,
  scenarios: readonly Scenario[],
  coverage?: Coverage,
): Promise<(Mismatch | null)[]> {
  if (scenarios.every((scenario) => 'tables' in scenario)) {
    const measured = await measureTables(
      device,
      scenarios.map(({ tables }) => tables),
      coverage,
    );
    return scenarios.map((scenario, index) => firstMismatch(scenario, measured[index] ?? []));
  }
  const results: (Mismatch | null)[] = [];
  for (const scenario of scenarios) {
    if ('operations' in scenario)
      results.push(
        firstMismatch(scenario, await measureOperations(device, scenario.operations, 0, coverage)),
      );
  }
  return results;
}

export async function checkOne(
  device: Device,
  scenario: Scenario,
  coverage?: Coverage,
): Promise<Mismatch | null> {
  const [mismatch = null] = await check(device, [scenario], coverage);
  return mismatch;
}
