/** The page: this file only puts its parts together. */

import { byId } from "./dom.js";
import { Checker } from "./form/checker.js";
import { BLANK_FORM, newTie } from "./form/form.js";
import { setUpJobButtons } from "./form/job-buttons.js";
import { setUpNotes } from "./form/notes.js";
import { setUpOwnBars } from "./form/own-bars.js";
import { ProblemMarks } from "./form/problems.js";
import { setUpSettings } from "./form/settings.js";
import { Store } from "./form/store.js";
import { setUpStoredJob } from "./form/stored-job.js";
import { setUpSupplies } from "./form/supplies.js";
import { setUpTables } from "./form/tables.js";
import { setUpUnits } from "./form/units.js";
import { OpeningDialog } from "./opening/dialog.js";
import { setUpFiles } from "./opening/files.js";
import { Planner } from "./plan/planner.js";
import { goTo, setUpScreens } from "./screens.js";
import { addStock } from "./shop/adding.js";
import { jobScreen, jobsScreen } from "./shop/jobs.js";
import { materialsScreen } from "./shop/materials.js";
import { planScreen } from "./shop/plans.js";
import { movementsScreen, rackScreen, rackUnits } from "./shop/rack.js";
import { SawScreen, waitingScreen } from "./shop/saw.js";

// By now a token is in a cookie. It should not be in the history or on a printed page as well.
if (location.search) history.replaceState(null, "", location.pathname + location.hash);

const store = new Store();
// What is read goes into the form or, from the rack's screen, on its way to the rack.
const dialog = new OpeningDialog({
  get form() {
    const units = rackUnits();
    return units ? { ...BLANK_FORM, settings: { units } } : store.form;
  },
  change(changes) {
    const units = rackUnits() && changes.settings?.units;
    if (units && !changes.pieces) return addStock(units, changes.stock);
    // A whole order is another job, and must not overwrite the one that was being changed.
    store.change(byId("whole-order").hidden ? changes : { ...changes, job: newTie() });
    return goTo("");
  },
});
const grids = setUpTables(store, (text, holds, pasteAsIs) =>
  dialog.openPasted(text, rackUnits() ? "stock" : holds, pasteAsIs),
);
const checker = new Checker(store, new ProblemMarks(grids));
const planner = new Planner(store, checker);
setUpSettings(store);
setUpUnits(store);
setUpNotes(store);
setUpSupplies(store, checker);
setUpOwnBars(store);
setUpJobButtons(store, checker);
setUpStoredJob(store, checker);
setUpFiles((files, holds) => dialog.open(files, holds));
setUpScreens(
  { element: byId("editor"), refresh: () => checker.check() },
  {
    jobs: () => jobsScreen(store),
    "jobs/": (id) => jobScreen(store, id),
    "plans/": planScreen,
    rack: rackScreen,
    movements: movementsScreen,
    materials: materialsScreen,
    saw: waitingScreen,
    "saw/": (id) => new SawScreen(id),
  },
);
store.announce();
planner.resume();
