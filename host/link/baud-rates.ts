import { DEFAULT_BAUD } from '../../firmware-protocol/frames.ts';

/** In the order in which the host tries them. */
export const COMMON_BAUD_RATES = [
  DEFAULT_BAUD,
  115_200,
  2_000_000,
  3_000_000,
  1_500_000,
  921_600,
  500_000,
  460_800,
  250_000,
  230_400,
  57_600,
  38_400,
  19_200,
  9600,
];
