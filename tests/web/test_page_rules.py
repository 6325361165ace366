"""In a real browser: the fields for a shop's rules and for splices."""

from playwright.sync_api import expect

import cuttingstock
from tests.web.pages import cell, download, drop, expect_row, fill_in, plan, press

ORDER = """
clamp: 50
max_lengths: 2
setup_cost: 2.5
splice: {cost: 12, lap: 100, shortest: 300, pieces: all, max_joints: 3}
materials:
  Foil: {max_scrap: 40}
  Pipe: {splice: {cost: 7, lap: 40d}, diameter: 2}
stock:
  - {length: 1 m to 2 m by 500 mm, cost: 10/m}
pieces:
  - {length: 3100, material: Rebar, max_joints: 1, no_joint: [[0, 500], [2000, 3100]]}
  - {length: 2500, material: Pipe}
  - {length: 480, material: Foil, max_joints: 0}
"""


def setting(page, key):
    return page.locator(f"[data-setting={key}]")


def test_rules_and_splices_survive_opening_new_units_and_saving(page):
    def saved():
        return cuttingstock.load(("order.yaml", download(page, "Save order").path().read_bytes()))

    drop(page, {"order.yaml": ORDER})
    press(page, "Use this order")
    expect(page.get_by_label("Cost of a joint")).to_have_value("12")
    expect_row(page, 1, **{"Most joints": "1", "No joint from … to …": "0 to 500; 2000 to 3100"})
    original = cuttingstock.load(("order.yaml", ORDER.encode()))
    assert saved() == original
    for units in ("cm", "mm"):
        page.get_by_label("Units").select_option(units)
        expect(page.get_by_role("button", name=f"Length ({units})").first).to_be_visible()
    expect(setting(page, "splice_lap")).to_have_value("100 mm")
    assert saved() == original


def test_a_long_piece_is_spliced_with_a_lap_by_its_material_s_diameter(page):
    fill_in(page, "1900\t2\tChord\tRebar")
    plan(page, 'under "More settings"')
    page.locator("summary").click()
    expect(setting(page, "splice_lap")).to_be_hidden()
    page.get_by_label("Join from several bars").select_option("long")
    setting(page, "splice_cost").fill("3")
    setting(page, "splice_lap").fill("10d")
    expect(page.locator("#more-problems")).to_contain_text('Lap: for "Rebar", 10d goes by')
    page.get_by_label("Show columns for the joints").check()
    cell(page, "Material", 1, "materials").fill("Rebar")
    cell(page, "Diameter", 1, "materials").fill("10")
    plan(page, "cost 46")  # four whole bars, and two joints
    cell(page, "No joint from … to …", 1).fill("800 to 2000")
    expect(page.locator("#pieces-problems")).to_contain_text("reaches outside Chord")
