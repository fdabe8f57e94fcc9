import { neverFinished } from '../../../host/driver/device.ts';
import type { Simulation } from '../../../host/targets/simulator/simulation.ts';
import { type Check, passes } from './checks.ts';
import { type Prover, proverFor } from './equivalence.ts';
import { EXCUSES } from './excuses.ts';
import type { Mutant } from './mutants.ts';
import type { Part } from './parts.ts';
import { compileMutants } from './planting.ts';

/** `survived` differs at the part's ports, by proof. Of `undecided` that is not known. */
export interface Fate {
  kind: 'caught' | 'equivalent' | 'explained' | 'survived' | 'undecided';
  /** The check that caught it, or the reason from the list. */
  by?: string;
  /** The proof had a time limit, so another machine may not find it. */
  tookLong?: boolean;
}

export function isUnexplained({ kind }: Fate): boolean {
  return kind === 'survived' || kind === 'undecided';
}

export interface Trial {
  fateOf(mutant: Mutant): Promise<Fate>;
  prove: Prover;
}

/** A check gives a mutant so many times the cycles that the original took. */
const PATIENCE = 10;

function watching(powerOn: () => Simulation, onCycle: (cycles: number) => void): () => Simulation {
  return () => {
    const simulation = powerOn();
    const { edge } = simulation;
    let cycles = 0;
    return Object.assign(simulation, {
      edge() {
        onCycle(++cycles);
        edge();
      },
    });
  };
}

/** Throws if a check fails without any fault, since it would then catch every mutant. */
export async function prepareTrial(part: Part, mutants: Mutant[]): Promise<Trial> {
  const specimen = await compileMutants(part, mutants);
  const prove = await proverFor(part, mutants);
  const { short, long } = part.checks;
  const mostCycles: Record<string, number> = {};
  for (const [name, check] of Object.entries({ ...short, ...long })) {
    let took = 0;
    const timed = watching(specimen(0), (cycles) => {
      took = Math.max(took, cycles);
    });
    if (!(await check(timed, specimen(0)))) throw new Error(`${part.name} fails "${name}" without any fault`);
    mostCycles[name] = PATIENCE * took;
  }

  async function caught(mutant: number, checks: Record<string, Check>): Promise<Fate | undefined> {
    for (const [by, check] of Object.entries(checks)) {
      const most = mostCycles[by] as number;
      const limited = watching(specimen(mutant), (cycles) => {
        if (cycles > most) throw neverFinished(by, most);
      });
      if (!(await passes(check(limited, specimen(0))))) return { kind: 'caught', by };
    }
    return undefined;
  }

  /** The cheapest way of settling it comes first. */
  async function fateOf({ number, description, id }: Mutant): Promise<Fate> {
    const atOnce = await caught(number, short);
    if (atOnce) return atOnce;
    if ((await prove(number, 'quick')) === 'equivalent') return { kind: 'equivalent' };
    const later = await caught(number, long);
    if (later) return later;
    const excuse = EXCUSES.find(({ mutants }) =>
      mutants.some((text) => text === id || description.includes(text)),
    );
    if (excuse) return { kind: 'explained', by: excuse.reason };
    const verdict = await prove(number, 'thorough');
    return { kind: verdict === 'different' ? 'survived' : verdict, tookLong: true };
  }
  return { fateOf, prove };
}
