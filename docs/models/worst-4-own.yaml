format: 1
name: worst-4-own
discount: 9/10
outcomes: {a: 181/182, c: 1/182}
arms:
- {name: A, rewards: [23, {a: 0, c: 4}], tail: {a: 0, c: 25}}
- {name: B, rewards: [0, 0], tail: {a: 0, c: 1000}}
- {name: C, rewards: []}
- {name: D, rewards: []}
reveals:
- {at: [1, 0, 0, 0], blocks: [[a], [c]]}
- {at: [0, 2, 0, 0], blocks: [[a], [c]]}
witness:
  claim: thm-7.1-policy
  start: [0, 0, 0, 0]
  retirement: '0'
  dropped: [F4]
  says: an index policy's value is 43921/1820 (≈ 24.1324), but the optimum is 5738/91 (≈ 63.0549)
  index_policy: {pulls: {a: [A, B, B, A], c: [A]}, retires: {a: 3, c: inf}}
  optimal_policy: {pulls: {a: [A], c: [A, B]}, retires: {a: 1, c: inf}}
  outcome: a
  left: 43921/1820
  right: 5738/91
  atom: [a, c]
