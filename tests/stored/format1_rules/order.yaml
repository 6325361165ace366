name: Stored with rules
kerf: 2
clamp: 100
min_offcut: 500
max_scrap: 150
max_lengths: 2
materials:
  Rail: {setup_cost: 5, weight: 2 kg/m}
stock:
  - {length: 4 m to 8 m by 1 m, cost: 10/m}
pieces:
  - {name: Short, job: Shed, length: 3890, material: Post}
  - {name: Long, job: Shed, length: 6890, quantity: 3, material: Post}
  - {name: Rail, length: 1940, quantity: 4, material: Rail}
