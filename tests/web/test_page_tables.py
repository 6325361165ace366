"""In a real browser: the tables work like a spreadsheet, by keyboard alone."""

from playwright.sync_api import expect

from tests.web.pages import cell, download, expect_row, fill_in, paste, plan, press

UNNAMED_CONTROLS = """() => [...document.querySelectorAll("input, select, button")]
  .filter((each) => each.checkVisibility())
  .filter((each) => !each.ariaLabel && !each.labels.length && !each.innerText)
  .map((each) => each.outerHTML)"""


def keys(page, *presses):
    for key in presses:
        page.keyboard.press(key)


def tab_to(page, target):
    for _ in range(15):
        keys(page, "Tab")
        if target.evaluate("element => element === document.activeElement"):
            return
    raise AssertionError("Tab does not get there")


def test_a_job_can_be_typed_and_planned_by_keyboard_alone(page):
    tab_to(page, cell(page, "Length", 1))
    keys(page, *"330", "Tab", "6", "Enter", *"500", "Tab", "2", "Enter")
    expect_row(page, 2, Length="500", Quantity="2")
    expect(cell(page, "Length", 3)).to_be_focused()
    keys(page, "ArrowUp", "ArrowRight", "4", "ArrowUp", "Escape")
    tab_to(page, cell(page, "Length", 1, "stock"))
    keys(page, *"1000")
    tab_to(page, page.get_by_label("Units"))
    tab_to(page, page.get_by_role("button", name="Plan the cuts"))
    keys(page, "Enter")
    expect(page.locator("#report")).to_contain_text("4 bars in 2 patterns")


def test_undo_takes_back_a_cell_a_paste_or_a_removed_row(page):
    paste(page, cell(page, "Length", 1), '100\t1\t"Two\nlines"\n27 3/4"\t2\t"6"" pipe"\n')
    expect_row(page, 1, Name="Two lines")
    expect_row(page, 2, Length='27 3/4"', Name='6" pipe')
    page.get_by_label("Remove row 1 of the pieces").click()
    cell(page, "Quantity", 1).click()
    keys(page, *"789")
    expect_row(page, 1, Length='27 3/4"', Quantity="789")
    for texts in ({"Quantity": "2"}, {"Length": "100"}, {"Length": ""}):
        keys(page, "ControlOrMeta+Z")
        expect_row(page, 1, **texts)
    keys(page, "ControlOrMeta+Y")
    expect_row(page, 1, Length="100")


def test_a_long_list_is_drawn_only_where_it_is_in_sight(page):
    paste(page, cell(page, "Length", 1), "\n".join(f"500\t1\tPart {n}" for n in range(1, 2001)))
    keys(page, "ControlOrMeta+End")
    expect(cell(page, "Length", 2000)).to_be_in_viewport()
    keys(page, "x")
    page.locator("#pieces-grid").evaluate("grid => grid.scrollTo(0, grid.scrollHeight / 2)")
    expect_row(page, 1005, Name="Part 1005")
    assert page.locator("#pieces-grid [role=row]").count() < 40
    page.get_by_text("Row 2000, length:").click()
    keys(page, *"500")
    cell(page, "Length", 1, "stock").fill("1000")
    plan(page, "1000 bars")


def test_a_column_that_holds_something_cannot_be_hidden(page):
    page.locator("summary").click()
    angles = page.get_by_label("Show columns for the angles")
    angles.check()
    cell(page, "End angle", 1).fill("45")
    expect(angles).to_be_disabled()
    assert page.evaluate(UNNAMED_CONTROLS) == []
    page.reload()
    expect(cell(page, "End angle", 1)).to_have_value("45")


def test_escape_takes_back_what_was_typed_into_a_cell(page):
    fill_in(page)
    cell(page, "Quantity", 1).click()
    keys(page, *"99", "Escape")
    expect_row(page, 1, Quantity="6")
    expect(cell(page, "Quantity", 1)).to_be_focused()


def test_lengths_keep_their_size_when_the_units_change(page):
    fill_in(page, "24\t4\n1 ft\t1", "96 to 120 by 12\t\t8.00/m")
    page.get_by_label("Units").select_option("in")
    expect_row(page, 1, "stock", Length="96 mm to 120 mm by 12 mm")
    expect_row(page, 2, Length="1 ft")
    press(page, "I meant inches")
    expect_row(page, 1, Length="24")
    assert "cost: '8.00/m'" in download(page, "Save order").path().read_text()


def test_a_long_table_is_sorted_by_size_and_searched(page):
    fill_in(page, "1.2 m\t1\tB0\n" + "\n".join(f"{1500 - 10 * n}\t1\tB{n}" for n in range(1, 61)))
    sorter = page.locator("#pieces").get_by_role("button", name="Length (mm)")
    for first in ("900", "1490"):
        sorter.click()
        expect_row(page, 1, Length=first)
    page.get_by_label("Find in the pieces").fill("b55")
    expect(page.locator("#pieces-found")).to_have_text("1 of 1")
    expect(cell(page, "Name", 56)).to_be_in_viewport()
    expect_row(page, 56, Name="B55")
