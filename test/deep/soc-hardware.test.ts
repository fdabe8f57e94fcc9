import { expect, test } from 'vitest';
import { loadSources } from '../../host/toolchain/sources.ts';
import { probedSoc } from '../support/soc.ts';
import { CHECKS } from '../support/soc-checks.ts';
import { edited, faultsIn } from '../verification/proofs/proof.ts';

test.each(Object.keys(CHECKS))('it passes the check of its %s', async (name) =>
  CHECKS[name](await probedSoc()),
);

test.each(
  ['figures', 'misses', 'registers'].flatMap((name) =>
    ['per-task', 'grouped'].map((timers) => [name, timers]),
  ),
)('it passes the check of its %s with %s timers in software', async (name, timers) =>
  CHECKS[name](await probedSoc(), { scheduler: 'software', timers }),
);

test('so it does if a RAM gives noise wherever a real one may', async () => {
  const collision =
    'if (write_i && write_address_i == read_address_i) read_data_o <= ~words[read_address_i] ^ write_data_i;';
  const sources = [
    { file: 'edf_ram.v', from: '<= words[read_address_i];', to: `<= words[read_address_i]; ${collision}` },
    {
      file: 'edf_soc_ram.v',
      from: '<= words[address_i];',
      to: '<= words[address_i]; else read_data_o <= ~write_data_i;',
    },
  ].reduce(edited, loadSources());
  const soc = await probedSoc({ sources });
  for (const name of ['registers', 'stacks', 'misses']) await CHECKS[name](soc);
});

const FAULTS = faultsIn({
  'edf_soc_banks.v': [
    ['registers', 'wdata[BANK_BITS-1:0] :', "{1'b0, wdata[BANK_BITS-2:0]} :"],
    [
      'registers',
      'raddr2[3:0] == last_place ? kept : second',
      "last_place != 4'd14 && raddr2[3:0] == last_place ? kept : second",
    ],
    ['stacks', "limit_n} + 1'b1", "limit_n} + 2'd2"],
  ],
  'edf_monitor_phases.v': [['figures', "interrupted_i ? {LAG{1'b0}} : ", '']],
  'edf_monitor_counters.v': [['figures', 'started_o = starting[3]', 'started_o = starting[2]']],
  'edf_monitor_tally.v': [['lostTrace', 'is_late <= !is_negative', "is_late <= 1'b0"]],
  'edf_monitor_trace.v': [['lostTrace', 'lost_o <= is_full', "lost_o <= 1'b0"]],
  'edf_dispatch_meter.v': [['replay', '(is_negative || left == 0)', '(left == 64)']],
  'edf_dispatch_runner.v': [['replay', '(next_i == running_o && is_spare_i', '(is_spare_i']],
  'edf_dispatch_queues.v': [
    ['replay', '^ (of_tasks && !ticket[TICKET_BITS-1]);', '^ (of_tasks && asked_id[0]);'],
  ],
});

test.each(FAULTS)('a fault in $file fails the check of the $breaks', async (fault) => {
  const soc = await probedSoc({ sources: edited(loadSources(), fault) });
  await expect(CHECKS[fault.breaks](soc)).rejects.toThrow(/^expected /);
});
