format: 1
name: pairwise-independent
description: Three arms, independent in pairs, on which the index policy loses.
discount: 1/2
outcomes: {a: 1/4, b: 1/4, c: 1/4, d: 1/4}
arms:
- {name: A, rewards: [0], tail: {a: 3, b: 0, c: 0, d: 3}}
- {name: B, rewards: [1], tail: {a: 1, b: 0, c: 1, d: 0}}
- {name: C, rewards: [1]}
reveals:
- {at: [1, 0, 0], blocks: [[a, d], [b, c]]}
- {at: [0, 1, 0], blocks: [[a, c], [b, d]]}
- {at: [0, 0, 1], blocks: [[a, b], [c, d]]}
witness:
  claim: thm-7.1-policy
  start: [0, 0, 0]
  retirement: '0'
  dropped: [F4]
  says: an index policy's value is 15/8, but the optimum is 2
  index_policy:
    pulls: {a: [B, C, B], b: [B, A, C, A], c: [B, C, A, B], d: [B, A]}
    retires: {a: inf, b: 3, c: inf, d: inf}
  optimal_policy:
    pulls: {a: [B, C, A], b: [B, A, C, A], c: [B, C, B], d: [B, A]}
    retires: {a: inf, b: 3, c: inf, d: inf}
  outcome: a
  left: 15/8
  right: '2'
  atom: [a, b, c, d]
