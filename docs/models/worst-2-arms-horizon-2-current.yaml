format: 1
name: worst-2-arms-horizon-2-current
discount: 2/3
outcomes: {a: 1/19, b: 18/19}
arms:
- {name: A, rewards: [0, 0], tail: {a: 7, b: 0}}
- {name: B, rewards: [0], tail: {a: 3, b: 0}}
reveals:
- {at: [0, 1], blocks: [[a], [b]]}
- {at: [2, 0], blocks: [[a], [b]]}
witness:
  claim: thm-7.1-policy
  start: [0, 0]
  retirement: '0'
  view: current
  dropped: [F4]
  says: an index policy's value is 56/171 (≈ 0.327485), but the optimum is 28/57 (≈ 0.491228)
  index_policy: {pulls: {a: [B, A], b: [B, A]}, retires: {a: inf, b: 1}}
  optimal_policy: {pulls: {a: [A], b: [A]}, retires: {a: inf, b: 2}}
  outcome: a
  left: 56/171
  right: 28/57
  atom: [a, b]
