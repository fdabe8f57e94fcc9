import { expect, test } from 'vitest';
import { bitstreamTools } from '../../host/targets/bitstream.ts';
import { edf, scratchFolder } from '../support/edf.ts';
import { needs } from '../support/terminal.ts';

// Whether live fits depends on the placer, so it gets the one that users get. Debian's is quicker.
test.each(['live', 'chain', 'selection'])(
  'the iCEBreaker bitstream of %s passes 200 cases at its pins',
  async (design) => {
    needs('nextpnr-ice40', ...bitstreamTools('ice40'));
    const { json: built } = await edf([
      'build',
      '--board',
      'icebreaker',
      '--design',
      design,
      '--nextpnr',
      design === 'live' ? 'npm' : 'native',
      '--out',
      scratchFolder(),
      '--json',
    ]);
    expect(built).toMatchObject({ slots: 32, timeBits: 16, clockMHz: 12, cells: { available: 5280 } });
    const { json, stderr } = await edf([
      'regress',
      '--bitstream',
      built.bitstream,
      '--cases',
      200,
      '--seed',
      1,
      '--json',
    ]);
    expect(json).toMatchObject({
      target: 'bitstream',
      board: 'icebreaker',
      design,
      slots: 32,
      cases: 200,
      mismatches: 0,
    });
    expect(stderr).not.toContain('warning');
  },
);
