format: 1
name: worst-3-current
discount: 9/10
outcomes: {a: 1/29, b: 13/58, c: 43/58}
arms:
- {name: A, rewards: [0, {a: 0, b: 946, c: 0}]}
- {name: B, rewards: [157], tail: {a: 0, b: 0, c: 159}}
- {name: C, rewards: [0, 0], tail: {a: 997, b: 0, c: 0}}
reveals:
- {at: [1, 0, 0], blocks: [[a, c], [b]]}
- {at: [0, 1, 0], blocks: [[a], [b], [c]]}
- {at: [0, 0, 2], blocks: [[a], [b, c]]}
witness:
  claim: thm-7.1-policy
  start: [0, 0, 0]
  retirement: '0'
  view: current
  dropped: [F4]
  says: an index policy's value is 38518353/29000 (≈ 1328.22), but the optimum is 1189208/725 (≈ 1640.29)
  index_policy:
    pulls: {a: [A, C], b: [A, A, B, A], c: [A, C, C, B]}
    retires: {a: inf, b: 3, c: inf}
  optimal_policy:
    pulls: {a: [B, C], b: [B, A], c: [B]}
    retires: {a: inf, b: 3, c: inf}
  outcome: a
  left: 38518353/29000
  right: 1189208/725
  atom: [a, b, c]
