name: Lapped chords
splice: {cost: 2, lap: 40d, shortest: 2000}
materials:
  Ø16: {diameter: 16}
  Pipe: {splice: {cost: 5, pieces: all, max_joints: 1}}
stock:
  - {length: 12000, cost: 19, material: Ø16}
  - {length: 6000, cost: 54, material: Pipe}
pieces:
  - {name: Chord, length: 17360, quantity: 2, material: Ø16, max_joints: 2, no_joint: [[5800, 11360]]}
  - {name: Riser, length: 4000, quantity: 3, material: Pipe}
