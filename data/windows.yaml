# Five aluminium windows. Frames and sashes are mitred, and the mullions are cut square.
name: Windows for the garden room
kerf: 4
trim: 10
min_offcut: 500
materials:
  Frame 68: {depth: 68, turns: any}  # a box section, alike whichever way it lies
  Sash 76: {depth: 76, turns: roll}  # a Z
  Bead 18: {kerf: 2, trim: 5, depth: 18, turns: none}
stock:
  - {length: 6.5 m, cost: 9.40/m, material: Frame 68}
  - {length: 2140, offcut: true, trim: 0, material: Frame 68}
  - {length: 6.5 m, cost: 11.20/m, material: Sash 76}
  - {length: 6 m, cost: 1.85/m, material: Bead 18}
pieces:
  - {name: W1 head and sill, length: 1660, quantity: 6, angles: [45, 45], material: Frame 68}
  - {name: W1 jamb, length: 1210, quantity: 6, angles: [45, 45], material: Frame 68}
  - {name: W1 mullion, length: 1074, quantity: 3, material: Frame 68}
  - {name: W2 head and sill, length: 905, quantity: 4, angles: [45, 45], material: Frame 68}
  - {name: W2 jamb, length: 1350, quantity: 4, angles: [45, 45], material: Frame 68}
  - {name: W1 sash rail, length: 756, quantity: 6, angles: [45, 45], material: Sash 76}
  - {name: W1 sash stile, length: 1118, quantity: 6, angles: [45, 45], material: Sash 76}
  - {name: W2 sash rail, length: 813, quantity: 4, angles: [45, 45], material: Sash 76}
  - {name: W2 sash stile, length: 1258, quantity: 4, angles: [45, 45], material: Sash 76}
  - {name: W2 bead, length: 661, quantity: 4, angles: [45, 45], material: Bead 18}
  - {name: W2 bead, length: 1106, quantity: 4, angles: [45, 45], material: Bead 18}
