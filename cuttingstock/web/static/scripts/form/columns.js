/** The columns of the three tables. */

import { isTicked } from "./form.js";

/**
 * @import { Column } from "../grid/row.js"
 * @import { TableName } from "./form.js"
 * @typedef {Column & { shownBy?: string }} FormColumn  `shownBy` is the id of a tick box
 */

export const TURNS = {
  ends: "End for end (a T)",
  spin: "Spun flat (a channel)",
  roll: "Rolled over (a Z)",
  any: "Any way (tube, flat, timber)",
};

const NUMBER = { width: 5.1, numeric: true };
const LENGTH = { key: "length", label: "Length", width: 7.25, numeric: true };
const NAME = { key: "name", label: "Name", width: 6, grows: true };
const MATERIAL = {
  key: "material",
  label: "Material",
  width: 6,
  grows: true,
  list: "material-names",
};
const TRIM = { key: "trim", label: "Trim", ...NUMBER };
const TRIM_END = { key: "trim_end", label: "End trim", ...NUMBER };
const ANGLE = { ...NUMBER, placeholder: "0", shownBy: "show-angles" };
const EXTRA = { shownBy: "show-extras" };
const JOINTS = { shownBy: "show-joints" };

/** @type {Record<TableName, FormColumn[]>} */
export const COLUMNS = {
  pieces: [
    { ...LENGTH, placeholder: "type here" },
    { key: "quantity", label: "Quantity", ...NUMBER, placeholder: "1" },
    NAME,
    MATERIAL,
    { key: "job", label: "Job", width: 6, grows: true, shownBy: "show-jobs" },
    { key: "start_angle", label: "Start angle", ...ANGLE },
    { key: "end_angle", label: "End angle", ...ANGLE },
    { key: "max_quantity", label: "Most, with spares", ...NUMBER, ...EXTRA },
    { key: "max_joints", label: "Most joints", ...NUMBER, ...JOINTS },
    {
      key: "no_joint",
      label: "No joint from … to …",
      title: "Such as 0 to 500; 5.8 m to 11.5 m",
      width: 10,
      grows: true,
      ...JOINTS,
    },
  ],
  stock: [
    { ...LENGTH, placeholder: "type here" },
    {
      key: "quantity",
      label: "Quantity",
      ...NUMBER,
      placeholder: (row) => (isTicked(row.offcut) ? "1" : "any"),
    },
    { key: "cost", label: "Price", ...NUMBER, width: 4.75 },
    NAME,
    { ...MATERIAL, placeholder: "any" },
    { key: "offcut", label: "Offcut", width: 3.75, isTick: true },
    { ...TRIM, ...EXTRA },
    { ...TRIM_END, ...EXTRA },
  ],
  materials: [
    MATERIAL,
    { key: "weight", label: "Weight", title: "22.4 kg/m, or 15 lb/ft", ...NUMBER, width: 6.25 },
    { key: "kerf", label: "Kerf", ...NUMBER, width: 4 },
    { ...TRIM, width: 4 },
    TRIM_END,
    { key: "min_offcut", label: "Shortest offcut", ...NUMBER },
    { key: "max_pieces", label: "Most pieces", ...NUMBER, width: 4.25 },
    { key: "clamp", label: "Clamp", ...NUMBER, width: 4 },
    { key: "max_scrap", label: "Longest scrap", ...NUMBER, width: 4.5 },
    { key: "max_lengths", label: "Most lengths", ...NUMBER, width: 4.5 },
    { key: "setup_cost", label: "Cost of a set-up", ...NUMBER },
    { key: "diameter", label: "Diameter", ...NUMBER, ...JOINTS },
    {
      key: "splice",
      label: "Splices",
      title: "yes, or rules such as lap=40d, cost=12, shortest=2000",
      width: 10,
      grows: true,
      ...JOINTS,
    },
    { key: "depth", label: "Depth", ...NUMBER, width: 4 },
    {
      key: "turns",
      label: "May be turned",
      width: 7,
      grows: true,
      choices: { "": "As above", none: "Not at all", ...TURNS },
    },
  ],
};
