name: Porch żółty
units: in
kerf: 1/8
trim: {start: 1/4, end: 0}
min_offcut: 18
max_pieces: 6
stock:
  - {name: Cedar 8 ft, length: 8 ft, cost: 12.5, material: cedar}
  - {name: Metric pine, length: 2.5 m, cost: 7, quantity: 3, material: pine}
  - {name: =Shelf, length: 40, offcut: true, material: cedar}
pieces:
  - {name: Post, length: 3' 11-1/2", quantity: 4, material: cedar}
  - {name: Cap, length: 9¾, quantity: 2, max_quantity: 3, material: cedar}
  - {name: 1.10, length: 31.25, quantity: 2, material: pine}
