import { EVENT_INPUTS } from '../../../firmware-protocol/dispatcher.ts';
import type { Form } from '../../../host/designs/index.ts';
import { isolatedTiming } from '../../../host/designs/timing.ts';
import type { Size } from '../../../host/model/window.ts';
import type { Bounds, Trial } from './trial.ts';

/** Those of docs/isolation.md. */
export function boundsOf(hardware: Size & Form, { tasks }: Pick<Trial, 'tasks'>): Bounds {
  const { event, share, leaps, meter } = isolatedTiming(hardware);
  const longest =
    event(tasks.length) + (tasks.some(({ blocks, background }) => blocks || background) ? share() : 0);
  return { access: 6 * longest + leaps, edge: 6 * EVENT_INPUTS * longest + leaps, overrun: meter };
}
