# Slitting film. The rewinder has seven knives, and its edge trim can take at most 40 mm.
name: Film slitting, line 2
units: mm
trim: 5
max_pieces: 7
max_scrap: 40
stock:
  - {name: Wide mill roll, length: 1600, cost: 1620}
  - {name: Narrow mill roll, length: 1300, cost: 1290}
pieces:
  - {name: Lidding, length: 565, quantity: 14}
  - {name: Pouch, length: 430, quantity: 22, max_quantity: 24}
  - {name: Flow wrap, length: 345, quantity: 18, max_quantity: 20}
  - {name: Sachet, length: 210, quantity: 9, max_quantity: 11}
  - {name: Stock width, length: 150, quantity: 0, max_quantity: 12}
