# Slitting jumbo reels. The winder takes six rolls a set, and customers accept a few extra.
name: Kraft liner, week 12
units: mm
trim: 15
max_pieces: 6
stock:
  - {name: Jumbo reel, length: 4200, cost: 1}
pieces:
  - {name: Box plant A, length: 1450, quantity: 18, max_quantity: 20}
  - {name: Box plant B, length: 1230, quantity: 24, max_quantity: 26}
  - {name: Sack line, length: 980, quantity: 15, max_quantity: 17}
  - {name: Wrapping, length: 760, quantity: 22, max_quantity: 24}
  - {name: Tube winder, length: 540, quantity: 30, max_quantity: 33}
  - {name: Edge guard, length: 325, quantity: 16, max_quantity: 20}
