format: 1
name: worst-3-arms-horizon-2-current
discount: 1/2
outcomes: {a: 4/39, b: 20/39, c: 1/39, d: 14/39}
arms:
- {name: A, rewards: [0], tail: {a: 44, b: 0, c: 44, d: 0}}
- {name: B, rewards: [0], tail: {a: 0, b: 5, c: 200, d: 5}}
reveals:
- {at: [1, 0], blocks: [[a, c], [b, d]]}
- {at: [0, 1], blocks: [[a], [b, d], [c]]}
witness:
  claim: thm-7.1-policy
  start: [0, 0]
  retirement: '0'
  view: current
  dropped: [F4]
  says: an index policy's value is 305/39 (≈ 7.82051), but the optimum is 458/39 (≈ 11.7436)
  index_policy:
    pulls: {a: [A], b: [A, B], c: [A], d: [A, B]}
    retires: {a: inf, b: inf, c: inf, d: inf}
  optimal_policy:
    pulls: {a: [B, A], b: [B], c: [B], d: [B]}
    retires: {a: inf, b: inf, c: inf, d: inf}
  outcome: a
  left: 305/39
  right: 458/39
  atom: [a, b, c, d]
