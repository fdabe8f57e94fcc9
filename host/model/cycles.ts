// What each design promises in clock cycles, and what Verber's paper reports, over n entries.

export const TABLE_CYCLE_BOUNDS = {
  selection: (n: number): number => (n * (n + 1)) / 2 + 2 * n,
  chain: (n: number): number => n + 3,
} as const;

export const PAPER_CYCLES = {
  selection: TABLE_CYCLE_BOUNDS.selection,
  chain: (n: number): number => 2 * n + 1,
} as const;

export const LIVE_CYCLE_BOUNDS = {
  activate: 2,
  admit: 4,
  terminate: 2,
  suspend: 2,
  resume: 2,
  advance: 2,
  clear: 2,
} as const;
