format: 1
name: four-states
description: The four-state chain in Chakravorty and Mahajan's survey of the Gittins index, beside an
  arm that always pays 20.
discount: 3/4
arms:
- name: chain
  chain:
    transitions:
    - [1/10, 0, 4/5, 1/10]
    - [1/2, 0, 1/10, 2/5]
    - [1/5, 3/5, 0, 1/5]
    - [0, 4/5, 0, 1/5]
    rewards: [16, 19, 30, 4]
    start: 0
- {name: steady, chain: {transitions: [[1]], rewards: [20], start: 0}}
