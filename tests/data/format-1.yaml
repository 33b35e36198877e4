format: 1
name: shared-coin
description: Both arms reveal the same coin. F4 fails, and the index policy earns 3/2 against 25/16.
discount: 1/2
outcomes: {H: 1/2, T: 1/2}
arms:
- {name: A, rewards: [0, {H: 4, T: 0}]}
- {name: B, rewards: [1, {H: 1, T: 0}]}
reveals:
- {at: [1, 0], blocks: [[H], [T]]}
- {at: [0, 1], blocks: [[H], [T]]}
witness:
  claim: thm-7.1-policy
  start: [0, 0]
  retirement: '0'
  dropped: [F4]
  says: an index policy's value is 3/2, but the optimum is 25/16 (1.5625)
  index_policy: {pulls: {H: [B, B, A], T: [B, A]}, retires: {H: 4, T: 2}}
  optimal_policy: {pulls: {H: [B, A, A, B, A], T: [B, A]}, retires: {H: 4, T: 1}}
  outcome: H
  left: 3/2
  right: 25/16
  atom: [H, T]
