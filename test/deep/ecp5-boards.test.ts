import { expect, test } from 'vitest';
import { familyOf, loadAllBoards } from '../../host/boards/board-file.ts';
import { buildAndInspect, ECP5_BOARDS, expectPassesAtItsPins } from '../support/ecp5.ts';

// The ULX3S 25F has a file of its own. Each size of chip has its PLLs and its clock tree elsewhere.
const OTHERS = {
  'icesugar-pro': ['--clock', 12, '--baud', 1_000_000],
  'ulx3s-12f': ['--baud', 2_500_000],
  'ulx3s-45f': ['--clock', 30, '--baud', 3_000_000],
  'ulx3s-85f': ['--clock', 30, '--baud', 3_000_000],
};

test('the ECP5 boards that claim a simulated bitstream are those that are tested', async () => {
  const claiming = (await loadAllBoards()).filter(
    (board) => familyOf(board) === 'ecp5' && board.verified === 'bitstream',
  );
  expect(claiming.map(({ name }) => name)).toEqual(ECP5_BOARDS);
  expect([...Object.keys(OTHERS), 'ulx3s-25f'].sort()).toEqual(ECP5_BOARDS);
});

test.each(
  Object.entries(OTHERS).map(([board, args]) => [board, args, board.startsWith('ulx3s') ? ' (long)' : '']),
)('selection builds for %s with %j, and passes at its pins%s', async (board, args) => {
  await expectPassesAtItsPins(await buildAndInspect(board, '--design', 'selection', ...args), 50);
});

test.each(Object.keys(OTHERS))('the default build for %s passes at its pins (long)', async (board) => {
  const built = await buildAndInspect(board);
  expect(built).toMatchObject({ design: 'chain', slots: 32, clockMHz: 25 });
  await expectPassesAtItsPins(built, 10);
});
