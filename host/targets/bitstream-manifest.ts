import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { z } from 'zod';
import { InputError } from '../base/errors.ts';
import { protectInput } from '../base/protected-files.ts';
import { BOARD_SCHEMA, type BoardFile } from '../boards/board-file.ts';
import { readJsonFile } from '../input/formats/json.ts';

export const MANIFEST_VERSION = 1;

const MANIFEST_SCHEMA = z.object({
  version: z.literal(MANIFEST_VERSION, `must be ${MANIFEST_VERSION}; a later one needs a newer edf-hil`),
  board: BOARD_SCHEMA,
  clocksPerBit: z.int().positive(),
  baud: z.int().positive().optional(),
  clockMHz: z.number().positive().optional(),
  sha256: z.string(),
});

export type Manifest = z.infer<typeof MANIFEST_SCHEMA>;

/** The first release refuses a board with keys that it does not know, and a simulation needs none of those. */
export function boardForManifest(board: BoardFile): BoardFile {
  const { modemLines: _lines, lowLatency: _latency, ...bridge } = board.bridge;
  const { holdHigh, holdLow: _low, ...pins } = board.pins;
  return { ...board, bridge, pins: { ...pins, holdHigh: [holdHigh].flat()[0] } };
}

/** `edf build` describes each bitstream in a JSON file of the same name. */
export function manifestPath(bitstream: string): string {
  return `${bitstream.slice(0, bitstream.length - extname(bitstream).length)}.json`;
}

export async function readManifest(bitstream: string): Promise<Manifest> {
  const file = manifestPath(bitstream);
  if (!existsSync(file)) {
    const advice = 'Keep the .json file that `edf build` writes with the bitstream, under the same name.';
    throw new InputError(`its board is unknown, because there is no ${file}`, { file: bitstream, advice });
  }
  protectInput(file);
  return (await readJsonFile(file)).parse(MANIFEST_SCHEMA);
}
