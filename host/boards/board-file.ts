import { existsSync, readdirSync } from 'node:fs';
import { z } from 'zod';
import { EVENT_INPUTS } from '../../firmware-protocol/dispatcher.ts';
import { InputError } from '../base/errors.ts';
import { packagePath } from '../base/paths.ts';
import { readJsonFile } from '../input/formats/json.ts';
import { DEVICES, type DeviceName, type Family } from './devices.ts';

/** Stands for the file in a programmer's arguments. */
export const BITSTREAM_PLACEHOLDER = '{bitstream}';

/** How far a board has been checked. No level involves a physical board. */
export const VERIFICATION = {
  bitstream: 'meets timing; bitstream passes in simulation',
  timing: 'builds and meets timing',
  netlist: 'synthesis only',
  none: 'not checked',
} as const;

const MOST_HELD_PINS = 64;
/** Whether the kernel runs, and the bits of a thread. */
const MOST_WATCH_PINS = 9;

// Pins and packages go into constraint files and command lines, so they are kept to plain words.
const plainWord = z.string().regex(/^[A-Za-z0-9]{1,16}$/, 'must be letters and digits');
const pin = z.union(
  [plainWord, z.int().positive().transform(String)],
  'must be a pin name, such as "35" or "B10"',
);
const heldPins = z.union([pin, z.array(pin).max(MOST_HELD_PINS)], 'must be a pin name, or a list of them');
const commandLine = z
  .array(z.string())
  .refine((args) => args.includes(BITSTREAM_PLACEHOLDER), `must include "${BITSTREAM_PLACEHOLDER}"`);

const isEachOnce = (items: unknown[]): boolean => new Set(items).size === items.length;

export const BOARD_SCHEMA = z.strictObject({
  name: z
    .string()
    .regex(/^[a-z0-9][a-z0-9_.-]{0,31}$/i, 'must be up to 32 letters, digits, dots, dashes or underscores'),
  title: z.string(),
  device: z.enum(Object.keys(DEVICES) as DeviceName[]),
  package: plainWord,
  oscillatorMHz: z.number().min(1).max(400),
  divider: z.literal([1, 2, 4, 8, 16]).default(1),
  pins: z
    .strictObject({
      clock: pin,
      rx: pin,
      tx: pin,
      led: pin,
      holdHigh: heldPins.optional(),
      holdLow: heldPins.optional(),
      events: z.array(pin).max(EVENT_INPUTS).optional(),
      watch: z.array(pin).max(MOST_WATCH_PINS).optional(),
    })
    .refine((pins) => isEachOnce(Object.values(pins).flat()), 'names one pin twice'),
  ledLitWhen: z.enum(['high', 'low']).default('high'),
  eventsActiveWhen: z.enum(['high', 'low']).optional(),
  bridge: z.strictObject({
    chip: z.string(),
    usbId: z.string().regex(/^[0-9a-f]{4}:[0-9a-f]{4}$/, 'must look like 0403:6010'),
    channel: z.enum(['A', 'B']).optional(),
    baud: z.int().positive(),
    maxBaud: z.int().positive(),
    modemLines: z.strictObject({ dtr: z.boolean(), rts: z.boolean() }).optional(),
    lowLatency: z.boolean().optional(),
  }),
  programmers: z.array(
    z.strictObject({ tool: z.string().min(1), flash: commandLine.optional(), sram: commandLine.optional() }),
  ),
  checklist: z.array(z.string()).default([]),
  verified: z.enum(['bitstream', 'timing', 'netlist', 'none']).default('none'),
});

export type BoardFile = z.infer<typeof BOARD_SCHEMA>;

const FOLDER = packagePath('host', 'boards', 'data');

export function boardNames(): string[] {
  return readdirSync(FOLDER)
    .map((file) => file.replace(/\.json$/, ''))
    .sort();
}

/** A board that ships, by name, or a user's own, by the path of its file. */
export async function loadBoard(nameOrFile: string): Promise<BoardFile> {
  const ships = boardNames().includes(nameOrFile);
  if (!ships && !/[./\\]/.test(nameOrFile) && !existsSync(nameOrFile)) {
    throw new InputError(`no board is called ${nameOrFile}`, {
      advice: `Give one of ${boardNames().join(', ')}, or a board file.`,
    });
  }
  return (await readJsonFile(ships ? `${FOLDER}/${nameOrFile}.json` : nameOrFile)).parse(BOARD_SCHEMA);
}

export function loadAllBoards(): Promise<BoardFile[]> {
  return Promise.all(boardNames().map(loadBoard));
}

export function oscillatorHz({ oscillatorMHz }: BoardFile): number {
  return Math.round(oscillatorMHz * 1e6);
}

export function isFtdi({ bridge }: BoardFile): boolean {
  return bridge.usbId.startsWith('0403:');
}

/** Whether the programmer has to take the UART's own USB interface. */
export function sharesInterface(board: BoardFile): boolean {
  return isFtdi(board) && board.bridge.channel !== 'B';
}

export function familyOf(board: BoardFile): Family {
  return DEVICES[board.device].family;
}
