// The dispatcher's rules that no host can see through a UART. The mutation run uses the same checks.
import { describe, expect, test } from 'vitest';
import { Simulation } from '../../host/targets/simulator/simulation.ts';
import { compileCoprocessor, masterOf } from '../../scripts/rigs/wishbone.ts';
import { CALL_RULES } from '../verification/mutation/call-checks.ts';
import { keepsRules } from '../verification/mutation/dispatcher-checks.ts';
import {
  CHECKED_DISPATCHER,
  CHECKED_LEAN,
  ISOLATION_RULES,
} from '../verification/mutation/isolation-checks.ts';

describe.each([
  ['with a list', CHECKED_DISPATCHER],
  ['lean', CHECKED_LEAN],
])('%s', (_, hardware) => {
  const poweredOn = async () => new Simulation(await compileCoprocessor(hardware));

  test('without isolation', async () => {
    expect(await keepsRules(await poweredOn())).toBe(true);
  });

  test.each(Object.entries({ ...ISOLATION_RULES, ...CALL_RULES }))('under isolation, %s', async (_, rule) => {
    expect(rule(masterOf(await poweredOn()))).toBe(true);
  });
});
