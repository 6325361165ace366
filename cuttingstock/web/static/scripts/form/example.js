/** Two workbenches in steel tube, which is sold in two lengths. */

/** @type {import("./form.js").Form} */
export const EXAMPLE = {
  settings: { name: "Workbench frames", units: "mm", kerf: "2.5", trim: "10", min_offcut: "400" },
  pieces: [
    { length: "1720", quantity: "8", name: "Long rail" },
    { length: "865", quantity: "8", name: "Leg" },
    { length: "620", quantity: "12", name: "Cross rail" },
    { length: "1085", quantity: "4", name: "Diagonal" },
    { length: "282.5", quantity: "8", name: "Corner brace" },
  ],
  stock: [
    { length: "6 m", cost: "38.40", name: "Tube 6 m" },
    { length: "4 m", cost: "27.20", name: "Tube 4 m" },
  ],
  materials: [],
  notes: [],
};
