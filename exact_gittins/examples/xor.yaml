format: 1
name: xor
description: Three arms that are independent in pairs, yet lack F4.
discount: 2/3
outcomes: {HH: 1/4, HT: 1/4, TH: 1/4, TT: 1/4}
arms:
- {name: A, rewards: [1], tail: {HH: 6, HT: 6, TH: 1, TT: 1}}
- {name: B, rewards: [2], tail: {HH: 4, HT: 1, TH: 4, TT: 1}}
- {name: C, rewards: [0], tail: {HH: 9, HT: 1, TH: 1, TT: 9}}
reveals:
- {at: [1, 0, 0], blocks: [[HH, HT], [TH, TT]]}
- {at: [0, 1, 0], blocks: [[HH, TH], [HT, TT]]}
- {at: [0, 0, 1], blocks: [[HH, TT], [HT, TH]]}
