format: 1
name: worst-2-own
discount: 9/10
outcomes: {a: 1/138, b: 137/138}
arms:
- {name: A, rewards: [0, 0], tail: {a: 100, b: 0}}
- {name: B, rewards: [3], tail: {a: 3, b: 0}}
reveals:
- {at: [0, 1], blocks: [[a], [b]]}
- {at: [2, 0], blocks: [[a], [b]]}
witness:
  claim: thm-7.1-policy
  start: [0, 0]
  retirement: '0'
  dropped: [F4]
  says: an index policy's value is 147/46 (≈ 3.19565), but the optimum is 381/46 (≈ 8.28261)
  index_policy: {pulls: {a: [B], b: [B, A]}, retires: {a: inf, b: 3}}
  optimal_policy: {pulls: {a: [B, A], b: [B, A]}, retires: {a: inf, b: 1}}
  outcome: a
  left: 147/46
  right: 381/46
  atom: [a, b]
