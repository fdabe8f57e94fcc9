// Mutants that pass every check and are not proven equivalent. Any other such mutant fails the run.

export interface Excuse {
  /** It must hold whatever the registers and the RAM held before the reset. */
  reason: string;
  /** Of the mutants that have been read. `npm run mutate -- --part P --only ID` shows one. */
  ids: string[];
}

/** By part, since a reason may hold only at that part's size. */
export const EXCUSES: Record<string, Excuse[]> = {
  selection: [
    {
      ids: ['fbb067bf', '3418d61f'],
      reason: 'The bit of COUNT stands for 8, and six slots take no such count.',
    },
    {
      ids: ['b780cf95'],
      reason:
        '`flushing` holds `running_i` already, a cycle earlier. They differ only in a reset, which lasts longer.',
    },
  ],
  compact: [
    {
      ids: ['7ffcd743'],
      reason: 'It acts only on a count of 16 or more, and twelve slots take no such count.',
    },
    {
      ids: ['56ff9705'],
      reason: 'The link of the last task in a group is fetched at most, and then dropped.',
    },
    {
      ids: ['1d406d34'],
      reason:
        'A bit of `taken_o` is wrong in every second cycle, and `compact` reads it once, in one of the others.',
    },
  ],
  dispatcher: [
    {
      ids: ['1b291ff8'],
      reason: 'The end of a turn is then also a `setPeriod`, which does nothing to a task that exists.',
    },
    {
      ids: ['8ab6d9dc'],
      reason: 'The first turn begins at 0 cycles, whoever is taken to have had the last.',
    },
    {
      ids: ['8d936e3c'],
      reason: 'It takes a call of 13 or 14 for a wait, and the port drops those.',
    },
    {
      ids: ['0acbd50d'],
      reason:
        'It sets a mode bit in the reset. That is hidden while the dispatcher is off, and written as it is switched on.',
    },
    {
      ids: ['ab8f492a', '9a1ab19a'],
      reason: 'It acts only while this state waits for the meter, which is not at work then.',
    },
    {
      ids: ['45411746'],
      reason: 'A reset ends the swap, and so clears `owes` in its second cycle.',
    },
    {
      ids: ['454ddbbb'],
      reason:
        'A switch can come one cycle sooner after a swap. The unit that is owed is still taken off before the next.',
    },
    {
      ids: ['076e83c5'],
      reason:
        'A reset may then clear one count of used cycles. None means anything until it has been cleared.',
    },
    {
      ids: ['4f6848ec'],
      reason: 'A new budget that has to wait for the RAM is then announced in the cycles before, too.',
    },
  ],
  lean: [
    {
      ids: ['544c03af'],
      reason:
        'A write to REQUEST that is dropped then keeps an event input from the slot for one more cycle.',
    },
    {
      ids: ['f36afd53'],
      reason: 'It changes `next` while the dispatcher is off. That is set anew together with `has_next`.',
    },
    {
      ids: ['ad4ee204'],
      reason: '`behind` then also goes by the winner of a climb, which is a timer that is armed too.',
    },
    {
      ids: ['ebe20c6e'],
      reason: 'The addend passes here twice before it is used, and so the bit is inverted back.',
    },
    {
      ids: ['dc7b507f'],
      reason: 'Every access then waits until a count has been cleared, which takes a few cycles.',
    },
  ],
  release: [
    {
      ids: ['b2d21949'],
      reason: 'It changes `phase` on the way to LOG_FAULT, which ends the run. The next start sets it anew.',
    },
    {
      ids: ['ad891352'],
      reason:
        'It changes `phase` on the way to ADVANCE, which sets it anew before it is read, or to LOG_END.',
    },
    {
      ids: ['3426ab5c'],
      reason: 'FIND_SUCCESSOR then writes the flags too, and the next state writes them anew.',
    },
    {
      ids: ['13430b3c'],
      reason: 'It also sets a timer in state 22, to which none leads. The start of a run sets every timer.',
    },
    {
      ids: ['a0464546', 'faddf246', '8e177cd2'],
      reason:
        'The host makes only single jobs follow another. Such a row reads `open` or `blocked` once, before the faulty write.',
    },
    {
      ids: ['f381b2ae'],
      reason:
        'It acts only on a delay of 2^27 or more. The start of a run clears the delay, and a step has 22 bits.',
    },
    {
      ids: ['5cfecb4e'],
      reason:
        'A refresh replays some matches below the root too, with the same winners. That only takes longer.',
    },
    {
      ids: ['f88910d3'],
      reason: 'It acts only on keys of different signs, and a distance is never negative.',
    },
    {
      ids: ['99b53e01'],
      reason: 'It changes the winner of a node below which no timer is armed. Nothing goes by such a winner.',
    },
  ],
  uart: [
    {
      ids: ['56d30c6a', '44804f81'],
      reason: "The transmitter's timer runs freely, so ending a bit at another count only shifts its phase.",
    },
    {
      ids: ['0c4a776d', '2c59185c', 'e4ed314a'],
      reason: 'The counter goes through its values in another order, and ends after as many steps.',
    },
    {
      ids: ['dd85a11f'],
      reason: 'Outside a burst, `words_sent` is 0 from a request until its reply has been handed over.',
    },
    {
      ids: ['d0be8366'],
      reason:
        'A byte that is under way at the reset ends by itself. At worst that costs one frame, which the host repeats.',
    },
    {
      ids: ['2b066777'],
      reason: '`in_checksum` rises during the body, where `in_body` comes first wherever it is read.',
    },
  ],
};

export const excusedIn = (part: string): string[] => (EXCUSES[part] ?? []).flatMap(({ ids }) => ids);
