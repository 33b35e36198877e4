format: 1
name: two-coins
description: The rewards of shared-coin with two independent coins, so F4 holds.
discount: 1/2
outcomes: {HH: 1/4, HT: 1/4, TH: 1/4, TT: 1/4}
arms:
- {name: A, rewards: [0, {HH: 4, HT: 4, TH: 0, TT: 0}]}
- {name: B, rewards: [1, {HH: 1, HT: 0, TH: 1, TT: 0}]}
reveals:
- {at: [1, 0], blocks: [[HH, HT], [TH, TT]]}
- {at: [0, 1], blocks: [[HH, TH], [HT, TT]]}
