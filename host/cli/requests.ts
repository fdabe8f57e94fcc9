// Each group of options, as the request that an operation takes. Nothing else of the arguments travels on.

import { existsSync } from 'node:fs';
import type { ArgumentsCamelCase, InferredOptionTypes, Options } from 'yargs';
import { InputError } from '../base/errors.ts';
import { quoted } from '../base/text.ts';
import type { TargetRequest, VirtualRequest } from '../connection/target.ts';
import type { HardwareRequest } from '../hardware/choose.ts';
import type { CoreChoice } from '../hardware/core/core.ts';
import type { ReadOptions } from '../input/file/options.ts';
import type { BuildRequest } from '../operations/build/plan.ts';
import type { FlashRequest } from '../operations/flash.ts';
import type {
  BUILD_FEATURES,
  BUILD_OPTIONS,
  CORE_OPTIONS,
  FLASH_OPTIONS,
  HARDWARE_OPTIONS,
  INPUT_OPTIONS,
  SOC_OPTIONS,
  TARGET_OPTIONS,
} from './options.ts';

type Arguments<Group extends Record<string, Options>> = ArgumentsCamelCase<InferredOptionTypes<Group>>;

export function virtualRequest({
  design,
  slots,
  timeBits,
  hdl,
  board,
}: Arguments<typeof HARDWARE_OPTIONS> & { board: string | undefined }): VirtualRequest {
  return { design, slots, timeBits, hdl, board };
}

/** Commas join the files of one core, unless they are part of a file's name. */
export const filesIn = (value: string): string[] => (existsSync(value) ? [value] : value.split(','));

/** The values of each `--parameter NAME=VALUE,VALUE`. */
export function parameterValues(settings: string[] = []): Map<string, string[]> {
  const values = new Map<string, string[]>();
  for (const setting of settings) {
    const [, name, list = ''] = /^([a-z_]\w*)=(.+)$/i.exec(setting) ?? [];
    if (name === undefined) throw new InputError(`--parameter takes NAME=VALUE, not ${quoted(setting)}`);
    values.set(name, [...new Set([...(values.get(name) ?? []), ...list.split(',')])]);
  }
  return values;
}

export function coreRequest({ core, top, parameter }: Arguments<typeof CORE_OPTIONS>): CoreChoice {
  const parameters = [...parameterValues(parameter)].map(([name, values]) => {
    if (values.length === 1) return [name, values[0]];
    throw new InputError(`the parameter ${name} is given more than one value`, {
      advice: '`edf compare` tries several.',
    });
  });
  return { core: core?.flatMap(filesIn), top, parameters: Object.fromEntries(parameters) };
}

export function featuresRequest({
  releaseUnit,
  selfTest,
  dispatcher,
  lean,
  soc,
}: Arguments<typeof BUILD_FEATURES>): HardwareRequest {
  return { releaseUnit, selfTest, dispatcher, lean, soc };
}

export function targetRequest(args: Arguments<typeof TARGET_OPTIONS>): TargetRequest {
  const { port, baud, bitstream, anyTies } = args;
  return { ...virtualRequest(args), ...coreRequest(args), anyTies, port, baud, bitstream };
}

export function socRequest({
  slots,
  hdl,
  board,
  port,
  baud,
  bitstream,
}: Arguments<typeof SOC_OPTIONS>): TargetRequest {
  return { slots, hdl, board, port, baud, bitstream, soc: true };
}

export function buildRequest(args: Arguments<typeof BUILD_OPTIONS>): BuildRequest {
  const { board, baud, clock, nextpnr, seed, out } = args;
  return {
    ...virtualRequest(args),
    ...featuresRequest(args),
    board,
    baud,
    clockMHz: clock,
    nextpnr,
    seed,
    out,
  };
}

export function flashRequest(args: Arguments<typeof BUILD_OPTIONS & typeof FLASH_OPTIONS>): FlashRequest {
  const { persist, programmer, device, port } = args;
  return {
    build: buildRequest(args),
    programming: { persist, programmer, device },
    port,
    isAttended: process.stderr.isTTY,
  };
}

export function readingRequest({
  columns,
  unit,
  decimal,
  encoding,
  processor,
  table,
  ignore,
}: Arguments<typeof INPUT_OPTIONS>): Omit<ReadOptions, 'onWarning'> {
  return { columns, unit, decimal, encoding, processor, table, ignore };
}
