// The core of `compact`.

import { listTiming } from '../../../host/designs/timing.ts';
import type { Size } from '../../../host/model/window.ts';
import type { Sources } from '../../../host/toolchain/sources.ts';
import {
  edited,
  faultsIn,
  idBits,
  type Probe,
  type Proof,
  portsOf,
  probesOfEach,
  wiresOf,
  wordsOf,
} from './proof.ts';

/** As the core has them, for up to 4 slots. */
const [COUNT_BITS, INDEX_BITS, LANES] = [2, 2, 2];
const ENTRIES = 2 << INDEX_BITS;

/** Registers that are all low while nothing is under way. */
const STIRRING = [
  'pass.searching',
  'item.was_fetched',
  'group.valid_o',
  'clock.charging',
  'clock.charge_o',
  'listed_tasks.sweeping',
];

/** The proof starts from any contents. */
async function withoutStartingValues(sources: Sources): Promise<Sources> {
  return edited(sources, { file: 'edf_ram.v', from: '`ifndef SYNTHESIS', to: '`ifdef NEVER' });
}

function compactProof({ slots, timeBits: time }: Size, ids: 'any' | 'in order'): Proof {
  const id = idBits(slots);
  // The start, the cycle bound of a full list, the end, and the comparison.
  const cycles = listTiming({ design: 'compact', slots, timeBits: time }).command + 3;
  return {
    name: `compact, ${slots} slots of ${time} bits${ids === 'any' ? '' : ', ids in order'}`,
    harness: 'compact_proof',
    parameters: { SLOTS: slots, TIME_BITS: time, ANY_IDS: Number(ids === 'any'), CYCLES: cycles },
    cycles,
    prepare: withoutStartingValues,
    probes: [
      ...probesOfEach(2 ** id / LANES, (word) => [
        [`members[${word * LANES}+:${LANES}]`, LANES, `core.listed_tasks.bits.words[${word}]`],
      ]),
      ...wordsOf('deadlines', 'core.tasks.deadlines', 2 ** id, time),
      ...wordsOf('works', 'core.tasks.work', 2 ** id, time),
      ...wordsOf('links', 'core.tasks.links', 2 ** id, id + 2),
      ...wordsOf('tails', 'core.directory.tails', ENTRIES, id + COUNT_BITS),
      ...wordsOf('summaries', 'core.directory.summaries', ENTRIES, 2 * time + 2 * id),
      ...wiresOf('core.directory', { half: 1, groups: INDEX_BITS }),
      ...wiresOf('core', { first: id, last: id }),
      ...portsOf('core', 'o', { outcome: 4, overran: 1, now_n: time, listed: id + 1, has_next: 1, next: id }),
      ...portsOf('core', 'o', { feasible: 1, position_id: id, position_late: 1, position_suspended: 1 }),
      ...portsOf('core', 'o', { task_deadline: time, task_remaining: time - 1, task_overrun: 1 }),
      ['phase', 16, 'core.pass.in'],
      ...STIRRING.map((signal, bit): Probe => [`stirring[${bit}]`, 1, `core.${signal}`]),
    ],
    goals: [
      'the_spare_is_used',
      'a_refused_task_is_left_out',
      'an_admit_is_refused',
      'the_list_fills',
      ...(slots > 2 ? ['a_group_is_split'] : []),
    ],
    faults: [],
  };
}

const FAULTS = faultsIn({
  'edf_compact.v': [
    ['gives_the_outcome', 'admitting && any_late', 'entering && any_late'],
    ['keeps_each_task', 'at_own && !looking ? suspending', 'at_own && !looking ? changing'],
    ['decides_rightly', 'feasible_o <= !any_late', 'feasible_o <= !position_late_o'],
    // The spare is then read at an edge that writes it.
    ['keeps_the_order', '.write_i(group_changed)', '.write_i(group_valid)'],
    ['busy_with_commands', '!ready_o && !looking', '!ready_o'],
    ['comes_to_rest', '.restart_i(between)', '.restart_i(ready_o)'],
  ],
  // A new task then goes ahead of equal deadlines.
  'edf_compact_item.v': [['keeps_the_order', "{{TOP{1'b0}}, at_last_i}", "1'b1"]],
  'edf_compact_group.v': [['summaries_are_true', 'opens || room[TOP]', "1'b1"]],
  'edf_compact_pass.v': [
    ['ends_within_the_bound', 'in[REST] && !ends_i);', 'in[REST] && id_o == key_i) || in[REST];'],
    ['groups_stay_few', 'real_group = at_entry_o && listed_i', 'real_group = at_entry_o'],
    ['finds_the_position', 'fetched_o && !holds_position', 'fetched_o'],
    ['reads_the_task', 'first_i : task_i', 'first_i : last_i'],
  ],
  'edf_compact_clock.v': [['tells_of_an_overrun', 'ran_out && !overrun_o', 'ran_out']],
});

export const COMPACT_PROOFS: Proof[] = [
  { ...compactProof({ slots: 2, timeBits: 3 }, 'any'), faults: FAULTS },
  { ...compactProof({ slots: 3, timeBits: 3 }, 'in order'), slow: true },
  compactProof({ slots: 4, timeBits: 2 }, 'in order'),
];
