# Two workbenches in 40 x 40 steel tube, which is sold in two lengths.
name: Workbench frames
units: mm
kerf: 2.5
trim: 10
min_offcut: 400
stock:
  - {name: Tube 6 m, length: 6 m, cost: 38.4}
  - {name: Tube 4 m, length: 4 m, cost: 27.2}
pieces:
  - {name: Long rail, length: 1720, quantity: 8}
  - {name: Leg, length: 865, quantity: 8}
  - {name: Cross rail, length: 620, quantity: 12}
  - {name: Diagonal, length: 1085, quantity: 4}
  - {name: Corner brace, length: 282.5, quantity: 8}
