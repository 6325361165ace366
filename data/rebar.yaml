# A ground beam and its slab. The main bars are longer than the stock, and are lapped.
name: Ground beam, grid C
units: mm
min_offcut: 2000
splice: {lap: 40d, shortest: 2000, cost: 1.5}
materials:
  Ø20 B500B: {diameter: 20, weight: 2.47 kg/m}
  Ø12 B500B: {diameter: 12, weight: 0.888 kg/m}
stock:
  - {length: 12 m, cost: 29.5, material: Ø20 B500B}
  - {length: 12 m, cost: 11, material: Ø12 B500B}
  - {length: 5200, quantity: 2, offcut: true, material: Ø20 B500B}
pieces:
  # The bottom bars may not be lapped at midspan, nor the top bars over the support.
  - {name: B1, length: 17400, quantity: 6, material: Ø20 B500B, no_joint: [[2800, 5800], [11600, 14600]]}
  - {name: T1, length: 17400, quantity: 4, material: Ø20 B500B, no_joint: [[6600, 10800]]}
  - {name: T2, length: 4600, quantity: 8, material: Ø20 B500B}
  - {name: S1, length: 25200, quantity: 10, material: Ø12 B500B}
  - {name: S2, length: 3400, quantity: 24, material: Ø12 B500B}
  - {name: Link, length: 1480, quantity: 58, material: Ø12 B500B, max_joints: 0}
