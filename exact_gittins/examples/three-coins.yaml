format: 1
name: three-coins
description: Three independent fair coins. F4 holds, yet optional sampling fails at a stopping point that
  no strategy reaches.
discount: 1/2
outcomes: {'000': 1/8, '001': 1/8, '010': 1/8, '011': 1/8, '100': 1/8, '101': 1/8, '110': 1/8, '111': 1/8}
arms:
- name: A
  rewards: [1]
  tail: {'000': 0, '001': 0, '010': 0, '011': 0, '100': 2, '101': 2, '110': 2, '111': 2}
- name: B
  rewards: [1]
  tail: {'000': 0, '001': 0, '010': 2, '011': 2, '100': 0, '101': 0, '110': 2, '111': 2}
- name: C
  rewards: [1]
  tail: {'000': 0, '001': 2, '010': 0, '011': 2, '100': 0, '101': 2, '110': 0, '111': 2}
reveals:
- {at: [1, 0, 0], blocks: [['000', '001', '010', '011'], ['100', '101', '110', '111']]}
- {at: [0, 1, 0], blocks: [['000', '001', '100', '101'], ['010', '011', '110', '111']]}
- {at: [0, 0, 1], blocks: [['000', '010', '100', '110'], ['001', '011', '101', '111']]}
