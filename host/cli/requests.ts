// Each group of options, as the request that an operation takes. Nothing else of the arguments travels on.

import type { ArgumentsCamelCase, InferredOptionTypes, Options } from 'yargs';
import type { TargetRequest, VirtualRequest } from '../connection/target.ts';
import type { HardwareRequest } from '../hardware/choose.ts';
import type { ReadOptions } from '../input/file/options.ts';
import type { BuildRequest } from '../operations/build/plan.ts';
import type { FlashRequest } from '../operations/flash.ts';
import type {
  BUILD_FEATURES,
  BUILD_OPTIONS,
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
  const { port, baud, bitstream } = args;
  return { ...virtualRequest(args), port, baud, bitstream };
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
}: Arguments<typeof INPUT_OPTIONS>): Omit<ReadOptions, 'onWarning'> {
  return { columns, unit, decimal, encoding, processor, table };
}
