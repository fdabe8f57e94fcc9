// Neither family defines a word that is read at the edge that writes it. Simulators give the old one.
import { expect, test } from 'vitest';
import { withConnection } from '../../host/connection/connection.ts';
import { connectSimulated } from '../../host/connection/simulated.ts';
import { DESIGN_NAMES, descriptionOf } from '../../host/designs/index.ts';
import { chooseHardware } from '../../host/hardware/choose.ts';
import { regress } from '../../host/operations/regress/regress.ts';
import { planRun } from '../../host/operations/run/plan.ts';
import { run } from '../../host/operations/run/run.ts';
import { plugIntoProgram } from '../../host/targets/verilated-board.ts';
import { loadSources } from '../../host/toolchain/sources.ts';
import { nativeBoard } from '../../scripts/rigs/native-board.ts';
import { editedHdl } from '../support/boards.ts';
import { needs } from '../support/terminal.ts';

const READ = 'read_data_o <= words[read_address_i];';
const SPOILT_READ = `${READ} if (write_i && write_address_i == read_address_i) read_data_o <= {$random, $random};`;

test("every memory is an edf_ram, but for the system on a chip's large ones", () => {
  const withMemory = Object.entries(loadSources().files).filter(([, text]) =>
    /^\s*reg\b[^;=]*\w\s*\[/m.test(text.replace(/^(\s*reg)\s*\[[^\]]*\]/gm, '$1 ').replace(/\/\/.*/g, '')),
  );
  expect(withMemory.map(([name]) => name)).toEqual(['edf_ram.v', 'edf_soc_ram.v']);
});

async function withNoisyRam(request, use) {
  needs('verilator', 'make', 'g++');
  const sources = loadSources(editedHdl('common/edf_ram.v', READ, SPOILT_READ));
  const program = await nativeBoard(chooseHardware({ ...request, slots: 7 }), '-O1', sources);
  await withConnection(connectSimulated(plugIntoProgram(program), 'bitstream'), use);
}

test('the lean dispatcher works when such a word is noise', () =>
  withNoisyRam({ dispatcher: true, lean: true }, async (board) => {
    expect(await regress(board, { cases: 4000, seed: 3, dispatcher: true })).toMatchObject({
      cases: 4000,
      failure: null,
    });
  }));

test.each(DESIGN_NAMES)('so do %s and its options', async (design) => {
  const releaseUnit = descriptionOf({ design }).options.includes('releaseUnit');
  await withNoisyRam({ design, selfTest: true, releaseUnit }, async (board) => {
    for (const onChip of [false, true])
      expect(await regress(board, { cases: 1500, seed: 3, onChip })).toMatchObject({
        cases: 1500,
        failure: null,
      });
    if (!releaseUnit) return;
    const tasks = [3, 4, 4, 7, 12].map((period, index) => ({ name: `t${index}`, wcet: 1, period }));
    for (const onMiss of ['continue', 'abort'])
      expect(await run(board, planRun({ set: { tasks }, until: 2000, onMiss }))).toMatchObject({
        agrees: true,
      });
  });
});
