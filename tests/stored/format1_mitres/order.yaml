name: Gate
kerf: 3
trim: 5
min_offcut: 300
notes: [The hinges are left out]
materials:
  SHS 50: {kerf: 2, depth: 50, turns: any}
stock:
  - {length: 3900, cost: 7.20/m, material: SHS 50}
  - {length: 1000, offcut: true, trim: 0, material: SHS 50}
  - {length: 450, offcut: true, trim: {start: 2, end: 0}, material: SHS 50}
pieces:
  - {name: Side, length: 1000, quantity: 4, angles: [45, 45], material: SHS 50}
  - {name: Brace, length: 1000, angles: [22.5, -22.5], material: SHS 50}
