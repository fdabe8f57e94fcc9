import { expect, test } from 'vitest';
import { isAtLeastVersion } from '../../host/base/text.ts';
import { blamesBoardFile, isTooTight, NOT_CONVERGING, watchPlacer } from '../../host/boards/placer-log.ts';
import { checked } from '../../host/operations/build/flow-tools.ts';
import { planBuild, TooBigError } from '../../host/operations/build/plan.ts';
import { runOnFiles } from '../../host/toolchain/native-tool.ts';

const failed = (error, used = 5100) => ({
  failure: 'exit code 255',
  log: `Info: \t         ICESTORM_LC:    ${used}/   5280    96%\nERROR: ${error}\n`,
});

test.each([
  ['Unable to find legal placement for all cells, design is probably at utilisation limit.', 5100, true],
  ["Unable to find legal placement for cell 'a_LC' of type 'ICESTORM_LC' after 3595222 attempts", 5100, true],
  ['Failed to expand region (0, 0) |_> (25, 31) of 5347 ICESTORM_LCs', 5100, true],
  ["failed to place chain starting at cell 'a_LC'", 5100, true],
  ["failed to place chain starting at cell 'a_LC'", 900, false],
  ["Unable to place cell 'top', no BELs remaining to implement cell type '$scopeinfo'", 5100, false],
  ["Unable to place cell 'top', no Bels remaining of type '$scopeinfo'", 5100, false],
  ["Unable to find legal placement for cell 'clk' of type 'SB_GB' after 10001 attempts", 5100, false],
  ["cell type 'MY_CELL' is unsupported (instantiated as 'mine')", 5100, false],
])('"%s" with %i cells is a lack of room: %s', (error, used, lacksRoom) => {
  expect(isTooTight(failed(error, used), 'ICESTORM_LC')).toBe(lacksRoom);
});

test('after a build that was too tight, the size to try is clearly smaller, not one slot less', async () => {
  const after = async (request, cells) =>
    new TooBigError(await planBuild(request), '', cells, true).slotsThatFit;
  expect(await after({ board: 'icebreaker', design: 'live', slots: 32 }, 4837)).toBeLessThan(31);
  expect(await after({ board: 'icestick', design: 'selection' }, 1000)).toBe(0);
});

test.each([
  "package does not have a pin named '99' (on line 2)",
  "IO pin 'rx_i$tr_io' constrained to pin 'Z99', which does not exist for package 'CABGA381'.",
  "Unsupported package 'sg49'.",
  "Unsupported package 'CABGA382' for 'LFE5U-85F'.",
  "PLL 'pll' couldn't be placed anywhere, no suitable BEL found.",
])('"%s" is a fault of the board file', (error) => expect(blamesBoardFile(failed(error))).toBe(true));

test('an ECP5 package that this Node cannot load gets the command that installs one that runs', async () => {
  const plan = await planBuild({ board: 'ulx3s-12f' });
  const failure = 'WebAssembly.compile(): Compiling function #71 failed: Invalid opcode 0x1f @+45012';
  expect(() => checked(plan, 'nextpnr-ecp5', { log: '', failure })).toThrow(
    expect.objectContaining({ advice: expect.stringContaining('edf setup ecp5') }),
  );
});

test('versions compare as numbers', () => {
  const versions = ['0.4-1+b1', '0.7', '0.8.621', '0.10-3-g1a2b', '59364649', null];
  expect(versions.filter((version) => isAtLeastVersion(version, '0.7'))).toEqual([
    '0.7',
    '0.8.621',
    '0.10-3-g1a2b',
  ]);
});

const ROUTER1 = {
  start: 'Info: Routing 18815 arcs.',
  line: (step, left) =>
    `Info: ${`${1000 * step}`.padStart(10)} |    25109      18216 |  611   370 | ${`${left}`.padStart(9)}|       1.17      51.69|`,
};
const ROUTER2 = {
  start: 'Info: Running router2...',
  line: (step, left) => `Info:     iter=${step} wires=65619 overused=${left} overuse=${left} archfail=NA`,
};

/** `left` gives what is still to do at each step. */
function follow({ start, line }, steps, left) {
  const percents = [];
  const watch = watchPlacer(({ done }) => percents.push(done));
  watch(start);
  for (let step = 1; step <= steps; step++)
    if (watch(line(step, Math.round(left(step)))) === NOT_CONVERGING) return { gaveUpAt: step };
  return { percents };
}

test.each([
  [ROUTER1, 125, (step) => 18_750 - 150 * step + (step % 7 === 0 ? 400 : 0)],
  [ROUTER2, 280, (step) => 1484 * 0.97 ** step * (step % 7 === 0 ? 1.5 : 1)],
])('progress only rises, and reaches the end: %#', (router, steps, left) => {
  const { percents } = follow(router, steps, left);
  expect(percents).toEqual(percents.toSorted((a, b) => a - b));
  expect([percents.at(-1), new Set(percents).size > 50]).toEqual([100, true]);
});

test('a router that stalls is given up', () => {
  const plateau = (step) => (step < 10 ? 18_000 - 500 * step : 12_000 + (step % 5) * 100);
  expect(follow(ROUTER1, 1000, plateau)).toEqual({ gaveUpAt: 48 });
  expect(follow(ROUTER2, 1000, (step) => Math.max(300, 400 - step)).gaveUpAt).toBeLessThan(260);
  expect(follow(ROUTER2, 1000, (step) => Math.max(3, 100 - step)).gaveUpAt).toBeLessThan(910);
});

test('a router that wanders on its last wire, as for live on the iCEBreaker, is left to end', () => {
  expect(follow(ROUTER2, 435, (step) => (step < 435 ? Math.max(1, 231 - step) : 0)).percents.at(-1)).toBe(
    100,
  );
});

test('a watcher ends a tool that would run for ever, and the log is kept', async () => {
  const script = "setInterval(() => process.stderr.write('stu') && process.stderr.write('ck\\n'), 5)";
  const watch = (line) => (line === 'stuck' ? 'it is stuck' : undefined);
  expect(await runOnFiles(process.execPath, ['-e', script], {}, { watch })).toMatchObject({
    failure: 'it is stuck',
    log: expect.stringContaining('stuck'),
  });
});
