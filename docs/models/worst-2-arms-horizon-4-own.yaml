format: 1
name: worst-2-arms-horizon-4-own
discount: 9/10
outcomes: {a: 39/40, b: 1/40}
arms:
- {name: A, rewards: [9, {a: 0, b: 1}], tail: {a: 0, b: 10}}
- {name: B, rewards: [0, 0, 0, 0], tail: {a: 0, b: 198}}
reveals:
- {at: [1, 0], blocks: [[a], [b]]}
- {at: [0, 4], blocks: [[a], [b]]}
witness:
  claim: thm-7.1-policy
  start: [0, 0]
  retirement: '0'
  dropped: [F4]
  says: an index policy's value is 4419/400 (11.0475), but the optimum is 15293691/400000 (≈ 38.2342)
  index_policy: {pulls: {a: [A, B, B, B, B, A], b: [A]}, retires: {a: 5, b: inf}}
  optimal_policy: {pulls: {a: [B, B, B, B, A], b: [B]}, retires: {a: 5, b: inf}}
  outcome: a
  left: 4419/400
  right: 15293691/400000
  atom: [a, b]
