import { resolve } from 'node:path';
import { InputError } from '../../base/errors.ts';
import { streamOutput } from '../../base/output-file.ts';
import {
  type ConnectOptions,
  connectVirtual,
  isVirtual,
  openConnection,
  withConnection,
} from '../connect.ts';
import { checkOne } from './check.ts';
import { scenariosOf } from './plan.ts';
import { checkRegressOptions, type RegressOptions, type RegressResult, regress, replay } from './regress.ts';
import { readFailure, type SavedFailure, saveFailure } from './saved-failure.ts';
import type { Scenario } from './scenario.ts';

export interface KeepOptions extends ConnectOptions, RegressOptions {
  replay?: string | undefined;
  save?: string | undefined;
  vcd?: string | undefined;
}

/** Runs the scenario once more, on a board compiled with all its signal names. */
function recordWaveform(file: string, scenario: Scenario, options: ConnectOptions): Promise<unknown> {
  return streamOutput(file, (write) =>
    withConnection(connectVirtual({ ...options, selfTest: false }, write), (connection) =>
      checkOne(connection, scenario),
    ),
  );
}

function firstScenario(result: RegressResult): Scenario {
  const [first] = scenariosOf(
    { seed: result.seed, cases: result.design === 'live' ? 20 : 1, shard: { index: 1, count: 1 } },
    result,
  );
  return (first as NonNullable<typeof first>).scenario;
}

/** The mismatch is still worth reporting if its file cannot be written. */
async function keepFailure(result: RegressResult, { save, onWarning }: KeepOptions): Promise<string | null> {
  const file = resolve(save ?? `edf-failure-${result.design}-${result.seed}-${result.failure?.case}.json`);
  try {
    await saveFailure(file, result);
    return file;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    onWarning?.(error.message);
    return null;
  }
}

function connectOptions(options: KeepOptions, saved: SavedFailure | undefined): ConnectOptions {
  if (!saved || !isVirtual(options)) return { ...options, selfTest: options.onChip };
  const { design = saved.design, slots = saved.slots, timeBits = saved.timeBits } = options;
  return { ...options, design, slots, timeBits };
}

/** `edf regress`: runs or replays, and keeps what explains a failure. `saved` is the failing case's file. */
export async function regressAndKeep(
  options: KeepOptions,
): Promise<RegressResult & { saved: string | null }> {
  checkRegressOptions(options);
  const replayed = options.replay === undefined ? undefined : await readFailure(options.replay);
  const target = connectOptions(options, replayed);
  const result = await withConnection(openConnection(target), (connection) =>
    replayed ? replay(connection, replayed) : regress(connection, options),
  );

  const saved = result.failure && (!replayed || options.save) ? await keepFailure(result, options) : null;
  if (options.vcd !== undefined && !result.interrupted) {
    const scenario = result.failure?.scenario ?? replayed?.scenario;
    if (!scenario) options.onWarning?.('no case failed, so the waveform shows the start of the run');
    await recordWaveform(options.vcd, scenario ?? firstScenario(result), target);
  }
  return { ...result, saved };
}
