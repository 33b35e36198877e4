format: 1
name: worst-2-arms-horizon-2-own
discount: 9/10
outcomes: {a: 39/40, b: 1/40}
arms:
- {name: A, rewards: [0, 0], tail: {a: 0, b: 197}}
- {name: B, rewards: [19], tail: {a: 0, b: 19}}
reveals:
- {at: [0, 1], blocks: [[a], [b]]}
- {at: [2, 0], blocks: [[a], [b]]}
witness:
  claim: thm-7.1-policy
  start: [0, 0]
  retirement: '0'
  dropped: [F4]
  says: an index policy's value is 931/40 (23.275), but the optimum is 219613/4000 (≈ 54.9032)
  index_policy: {pulls: {a: [B, A], b: [B]}, retires: {a: 3, b: inf}}
  optimal_policy: {pulls: {a: [B, A], b: [B, A]}, retires: {a: 1, b: inf}}
  outcome: a
  left: 931/40
  right: 219613/4000
  atom: [a, b]
