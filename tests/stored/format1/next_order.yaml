units: in
stock: rack.csv
pieces:
  - {length: 19, material: cedar}
