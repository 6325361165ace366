/** The page: this file only puts its parts together. */

import { Checker } from "./form/checker.js";
import { setUpJobButtons } from "./form/job-buttons.js";
import { setUpNotes } from "./form/notes.js";
import { ProblemMarks } from "./form/problems.js";
import { setUpSettings } from "./form/settings.js";
import { Store } from "./form/store.js";
import { setUpTables } from "./form/tables.js";
import { OpeningDialog } from "./opening/dialog.js";
import { setUpFiles } from "./opening/files.js";
import { Planner } from "./plan/planner.js";

// By now a token is in a cookie. It should not be in the history or on a printed page as well.
if (location.search) history.replaceState(null, "", location.pathname);

const store = new Store();
const dialog = new OpeningDialog(store);
const grids = setUpTables(store, (...pasted) => dialog.openPasted(...pasted));
const checker = new Checker(store, new ProblemMarks(grids));
const planner = new Planner(store, checker);
setUpSettings(store);
setUpNotes(store);
setUpJobButtons(store, checker);
setUpFiles((files, holds) => dialog.open(files, holds));
store.announce();
planner.resume();
