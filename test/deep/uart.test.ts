import { expect, test } from 'vitest';
import { inScratchFolder, runChecked } from '../../host/toolchain/native-tool.ts';
import { loadSources } from '../../host/toolchain/sources.ts';
import { needs } from '../support/terminal.ts';

/** Sends every byte value back to back, at a rate of its own, and counts the bits that arrive right. */
const bench = (clocksPerBit, error) => `module bench;
  reg clk = 0, rst = 1, rx = 1; wire valid, value; wire [2:0] index; integer sent, i, seen = 0, right = 0;
  edf_uart_rx #(${clocksPerBit}) uart (clk, rst, rx, valid, value, index);
  always #500 clk = !clk;
  always @(posedge clk) if (valid) begin
    right = right + (value == ((seen / 8) >> (seen % 8) & 1) && index == seen % 8);
    seen = seen + 1;
  end
  initial begin
    #5137 rst = 0;
    #3000 for (sent = 0; sent < 1024; sent = sent + 1) for (i = 0; i < 10; i = i + 1) begin
      rx = i == 0 ? 0 : i == 9 ? 1 : sent[i-1];
      #${Math.round((1000 * clocksPerBit) / (1 + error))};
    end
    $display("%0d", right); $finish(0);
  end
endmodule`;

function rightBits(clocksPerBit, error) {
  needs('iverilog', 'vvp');
  return inScratchFolder(
    { 'rx.v': loadSources().files['edf_uart_rx.v'], 'bench.v': bench(clocksPerBit, error) },
    async (cwd) => {
      await runChecked('iverilog', ['-o', 'bench', 'bench.v', 'rx.v'], { cwd });
      return Number(await runChecked('vvp', ['bench'], { cwd }));
    },
  );
}

test.each(
  [6, 7, 12, 25].flatMap((clocks) => [
    [clocks, -0.02],
    [clocks, 0.02],
  ]),
)('at %i clocks a bit the receiver holds at a baud error of %f', async (clocksPerBit, error) => {
  expect(await rightBits(clocksPerBit, error)).toBe(8 * 1024);
});

test('the bench notices an error that is too large', async () => {
  expect(await rightBits(12, 0.08)).toBeLessThan(8 * 1024);
});
