// Settings for each family's PLL. Rates are in hertz.

import { InputError } from '../base/errors.ts';
import { type BoardFile, familyOf, oscillatorHz } from './board-file.ts';
import type { DeviceName, Family } from './devices.ts';

type Range = readonly [min: number, max: number];

export interface PllLimits {
  input: Range;
  /** The phase detector: the input after its divider. */
  detector: Range;
  vco: Range;
  output: Range;
}

/** From the data sheets. ecppll lets the detector run slower, where the ECP5's lock signal is reported to fail. */
const PLL_LIMITS: Record<Family, PllLimits> = {
  ice40: { input: [10e6, 133e6], detector: [10e6, 133e6], vco: [533e6, 1066e6], output: [16e6, 275e6] },
  ecp5: { input: [8e6, 400e6], detector: [10e6, 400e6], vco: [400e6, 800e6], output: [3.125e6, 400e6] },
};

/** The VCO runs at input / `inputDivider` * `multiplier`, and the output at that / `outputDivider`. */
export interface PllSetting {
  inputDivider: number;
  multiplier: number;
  outputDivider: number;
}

const upTo = (last: number): number[] => Array.from({ length: last }, (_, index) => index + 1);

const CHOICES: Record<Family, Record<keyof PllSetting, number[]>> = {
  ice40: { inputDivider: upTo(16), multiplier: upTo(128), outputDivider: upTo(6).map((power) => 2 ** power) },
  ecp5: { inputDivider: upTo(128), multiplier: upTo(128), outputDivider: upTo(128) },
};

const isWithin = (value: number, [min, max]: Range): boolean => value >= min && value <= max;

/** Undefined if the setting breaks a limit, so that the PLL need not lock. */
export function pllOutput(family: Family, inputHz: number, setting: PllSetting): number | undefined {
  const { inputDivider, multiplier, outputDivider } = setting;
  const rates = {
    input: inputHz,
    detector: inputHz / inputDivider,
    vco: (inputHz * multiplier) / inputDivider,
    output: (inputHz * multiplier) / (inputDivider * outputDivider),
  };
  const stages = Object.keys(rates) as (keyof PllLimits)[];
  return stages.every((stage) => isWithin(rates[stage], PLL_LIMITS[family][stage]))
    ? rates.output
    : undefined;
}

export interface Pll extends PllSetting {
  outputHz: number;
}

/** Every rate, slowest first, with the setting that divides the input least and so jitters least. */
export function pllRates(family: Family, inputHz: number): Pll[] {
  const { detector, vco } = PLL_LIMITS[family];
  const offCentre = ({ outputHz, outputDivider }: Pll): number =>
    Math.abs(outputHz * outputDivider - (vco[0] + vco[1]) / 2);
  const choices = CHOICES[family];
  const best = new Map<number, Pll>();
  for (const inputDivider of choices.inputDivider.filter((divider) =>
    isWithin(inputHz / divider, detector),
  )) {
    for (const multiplier of choices.multiplier) {
      for (const outputDivider of choices.outputDivider) {
        const setting = { inputDivider, multiplier, outputDivider };
        const outputHz = pllOutput(family, inputHz, setting);
        if (outputHz === undefined) continue;
        const [pll, rival] = [{ ...setting, outputHz }, best.get(outputHz)];
        if (!rival || (rival.inputDivider === inputDivider && offCentre(pll) < offCentre(rival)))
          best.set(outputHz, pll);
      }
    }
  }
  return [...best.values()].sort((a, b) => a.outputHz - b.outputHz);
}

/** Up to three decimals, rounded up, so that a rate which is typed back gives the same rate. */
export function describeRate(hertz: number): string {
  return `${Math.ceil(hertz / 1000) / 1000} MHz`;
}

const PADS_1K = { cm81: ['H4'], cm121: ['J5'], cb121: ['L9'], cb132: ['P7'], qn84: ['A14'], tq144: ['49'] };
const PADS_8K = {
  cm81: ['G4'],
  cm121: ['L5', 'B6'],
  bg121: ['L5', 'B6'],
  cm225: ['N7', 'D8'],
  cb132: ['P7', 'A6'],
  ct256: ['R9', 'F7'],
};

/**
 * The pin whose input buffer each iCE40 PLL takes over, by package; the lower PLL first. A clock on that pin reaches the PLL only
 * directly, and then nothing else; a clock on any other pin only through the fabric.
 */
export const PLL_PADS: Partial<Record<DeviceName, Record<string, string[]>>> = {
  lp1k: PADS_1K,
  hx1k: PADS_1K,
  up5k: { sg48: ['35'], uwg30: ['B3'] },
  lp8k: PADS_8K,
  hx8k: PADS_8K,
};

export function padsOf(board: BoardFile): string[] {
  const pads = PLL_PADS[board.device] ?? {};
  return Object.hasOwn(pads, board.package) ? (pads[board.package] as string[]) : [];
}

/** The nearest rate that is not above `clockMHz`. The PLL takes the oscillator itself, not its divider. */
export function choosePll(board: BoardFile, clockMHz: number): Pll {
  const family = familyOf(board);
  const refuse = (cause: string): never => {
    throw new InputError(`${board.name} cannot run at ${clockMHz} MHz: ${cause}`, {
      advice: 'Without --clock, the design runs from the oscillator.',
    });
  };
  if (family === 'ice40') {
    const pads = padsOf(board);
    if (pads.length === 0) refuse(`the ${board.device} has no PLL in the package ${board.package}`);
    if (pads.every((pad) => pad === board.pins.rx))
      refuse(`its PLL would take over pin ${board.pins.rx}, which is the UART's input`);
  }
  const rates = pllRates(family, oscillatorHz(board));
  const [slowest, limit] = [rates[0], PLL_LIMITS[family].output[1]];
  if (!slowest) return refuse(`its PLL cannot take the oscillator's ${board.oscillatorMHz} MHz`);
  const wantedHz = Math.round(clockMHz * 1e6);
  const chosen = rates.filter(({ outputHz }) => outputHz <= wantedHz).at(-1);
  if (chosen && wantedHz <= limit) return chosen;
  return refuse(`its PLL covers ${describeRate(slowest.outputHz)} to ${describeRate(limit)}`);
}

/** The iCE40's loop filter has a setting for each band of the phase detector; these are their upper ends. */
const FILTER_BANDS = [17e6, 26e6, 44e6, 66e6, 101e6];

/** The parameters of `edf_board`. */
export function pllParameters(board: BoardFile, pll: PllSetting): Record<string, number> {
  const dividers = {
    PLL_INPUT_DIVIDER: pll.inputDivider,
    PLL_MULTIPLIER: pll.multiplier,
    PLL_OUTPUT_DIVIDER: pll.outputDivider,
  };
  if (familyOf(board) !== 'ice40') return dividers;
  const detectorHz = oscillatorHz(board) / pll.inputDivider;
  return {
    ...dividers,
    PLL_FILTER_RANGE: 1 + FILTER_BANDS.filter((end) => detectorHz >= end).length,
    PLL_FROM_PAD: Number(padsOf(board).includes(board.pins.clock)),
  };
}
