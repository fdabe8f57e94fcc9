import { readFileSync } from 'node:fs';
import { packagePath } from '../base/paths.ts';
import type { Form } from '../designs/index.ts';
import { dispatcherTiming, idBitsOf, isolatedTiming } from '../designs/timing.ts';
import type { Size } from '../model/window.ts';

/** The dispatcher's C driver for one export, by file name. */
export function cDriver(hardware: Size & Form): Record<string, string> {
  const text = (name: string): string =>
    readFileSync(packagePath('firmware-protocol', 'driver', name), 'utf8');
  const { event, quick, plain, share, leaps, meter, start } = isolatedTiming(hardware);
  const cycles: Record<string, number | string> = {
    EVENT_CYCLES: dispatcherTiming(hardware).event,
    EVENTS: Array.from({ length: idBitsOf(hardware.slots) + 1 }, (_, bits) => event(2 ** bits)).join(', '),
    QUICK: quick,
    PLAIN: plain,
    SHARE: share(0),
    SHARE_BIT: share(1) - share(0),
    LEAP: leaps,
    METER: meter,
    START: start,
  };
  // A user's build names one C file, so its parts are put into it.
  const whole = (name: string): string =>
    text(name)
      .replace(/^#include "(\w+\.c)"\n/gm, (_, part: string) => whole(part))
      .replace(/@(\w+)@/g, (_, key: string) => `${cycles[key]}`);
  return { 'edf_driver.h': whole('edf_driver.h'), 'edf_driver.c': whole('edf_driver.c') };
}
