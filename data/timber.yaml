# A garden shed's end walls, in feet and inches and in two sizes of timber.
name: Shed end walls
units: in
kerf: 1/8
trim: {start: 1/2, end: 0}
min_offcut: 2 ft
stock:
  - {material: 2x4, length: 8 ft, cost: 4.35}
  - {material: 2x4, length: 12 ft, cost: 6.9}
  - {material: 2x4, length: 5' 2", offcut: true}
  - {material: 2x6, length: 10 ft, cost: 9.15}
pieces:
  - {material: 2x4, name: Plate, length: 7' 5", quantity: 6}
  - {material: 2x4, name: Stud, length: 6' 3-1/2", quantity: 12}
  - {material: 2x4, name: Sill, length: 28 3/4, quantity: 2}
  - {material: 2x4, name: Nogging, length: 14½, quantity: 10}
  - {material: 2x6, name: Rafter, length: 4' 7 3/8", quantity: 4}
  - {material: 2x6, name: Lintel, length: 31 3/4, quantity: 4}
