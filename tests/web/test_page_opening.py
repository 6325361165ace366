"""In a real browser: files and lists that are dropped or pasted."""

from playwright.sync_api import expect

from tests.readers.trades.samples import dstv
from tests.web.pages import cell, drop, drop_from_disk, expect_row, paste, plan, press

TWO_COUNTS = "Part,Length,Ordered,Delivered\nRail,330,6,3\nPost,500,4,2\n"


def expect_summary(page, text):
    expect(page.locator("#opening-status")).to_contain_text(text)


def test_drop_a_list_answer_its_question_and_never_be_asked_again(page):
    drop(page, {"monday.csv": TWO_COUNTS})
    expect(page.get_by_text("Which column is the quantity?")).to_be_visible()
    expect(page.get_by_role("button", name="Use this list")).to_be_disabled()
    page.get_by_role("button", name="Delivered").click()
    expect_summary(page, "5 pieces")
    press(page, "Use this list")
    cell(page, "Length", 1, "stock").fill("1000")
    plan(page, "2 bars")

    page.reload()
    tuesday = "Part,Length,Ordered,Delivered\nLeg,700,9,7\nTie,200,5,1\n"
    drop(page, {"tuesday.csv": tuesday, "extra.csv": "length,quantity\n250,2\n"})
    expect_summary(page, "10 pieces")
    press(page, "Add to the pieces")
    expect_row(page, 3, Name="Leg", Quantity="7")

    drop(page, {"tuesday.csv": tuesday})
    press(page, "Forget them")
    expect(page.get_by_text("Which column is the quantity?")).to_be_visible()


def test_a_column_s_role_and_a_row_s_fate_can_be_changed(page):
    text = "Name,Length,Qty,Room\n<i>Rail</i>,330,6,Hall\nPost,500,4,Loft\nTotal,,10,\n"
    drop(page, {"list.csv": text})
    expect(page.locator("#findings")).to_contain_text('"Total" (list.csv, line 4): a total')
    expect(page.get_by_role("cell", name="<i>Rail</i>")).to_be_visible()
    page.get_by_label("Column D of list.csv").select_option("Material")
    expect_summary(page, "2 materials")
    page.get_by_label("Read row 3").uncheck()
    expect_summary(page, "6 pieces")
    press(page, "Use this list")
    expect_row(page, 1, Name="<i>Rail</i>", Material="Hall")
    expect_row(page, 2, Length="")

    drop(page, {"next.csv": text})  # the role is remembered, but not the row
    expect_summary(page, "10 pieces, 330 to 500 mm long, 2 materials")


def test_a_bad_cell_of_a_file_can_be_mended_where_it_is(page):
    drop(page, {"list.csv": "name,length,qty\n" + "Tie,100,1\n" * 300 + "Rail,12oo,3\n"})
    bad = page.get_by_label("Cell B302 of list.csv")
    expect(bad).to_be_focused()
    bad.fill("1200")
    bad.press("Enter")
    expect_summary(page, "303 pieces, 100 to 1200 mm long")


def test_pasted_rows_with_their_own_layout_are_read_as_a_list(page):
    paste(page, cell(page, "Length", 1), "Qty\tPart\tLength\n6\tRail\t330\n")
    expect_summary(page, "6 pieces")
    page.keyboard.press("Enter")
    expect_row(page, 1, Length="330", Quantity="6", Name="Rail")


def test_a_whole_order_replaces_the_form_and_a_bad_file_changes_nothing(page):
    drop(page, {"job.yaml": "units: in\nkerf: 1/8\nstock: [8 ft]\npieces: [27 3/4]\n"})
    press(page, "Use this order")
    drop(page, {"photo.jpg": "?"})
    expect(page.get_by_role("alert")).to_contain_text("photo.jpg: unknown kind of file")
    press(page, "Cancel")
    expect(page.get_by_label("Units")).to_have_value("in")
    expect(page.get_by_label("Kerf").first).to_have_value("1/8")
    expect_row(page, 1, Length="27 3/4")
    expect_row(page, 1, "stock", Length="96")


def test_a_dropped_folder_gives_all_its_parts_and_no_other_file(page, tmp_path):
    (tmp_path / "beams").mkdir()
    (tmp_path / "report.csv").write_text("length,quantity\n900,1\n")
    drop_from_disk(page, tmp_path)
    expect(page.get_by_text("holds no DSTV, BVBS or KISS file")).to_be_visible()

    for number in range(1, 121):  # a browser lists a hundred at a time
        (tmp_path / f"beams/B{number}.NC1").write_text(dstv(f"B{number}", 1000 + number))
    (tmp_path / "._B1.nc1").write_text("left by macOS")
    drop_from_disk(page, tmp_path)
    expect_summary(page, "240 pieces, 1001 to 1120 mm long")
    press(page, "Use this list")
    expect_row(page, 2, Name="B2", Length="1002", Quantity="2", Material="IPE200 S355")


def test_a_flat_bar_that_was_taken_for_plate_can_be_included(page):
    flat = dstv("F1", 900, code="B", profile="FL80*10", height=80)
    plate = dstv("P1", 400, code="B", profile="FL80*110", height=80)
    drop(page, {"F1.nc1": flat, "P1.nc1": plate})
    expect(page.get_by_role("alert")).to_contain_text("every part was left out")
    page.get_by_role("button", name="FL80*10").click()
    expect_summary(page, "1 row, 2 pieces")
    expect(page.locator("#findings")).to_contain_text('"P1"')
    press(page, "Use this list")
    expect_row(page, 1, Name="F1", Length="900")


def test_a_job_s_mitres_never_nest_by_another_job_s_depth(page):
    def bring(part, button, *, mitres, depth):
        drop(page, {"part.nc1": part})
        expect_summary(page, "2 pieces")
        if mitres:
            with page.expect_response("**/page/read"):
                page.get_by_label("Read mitre angles").check()
        expect(page.locator("#opening")).not_to_have_attribute("aria-busy", "true")
        press(page, button)
        expect_row(page, 1, "materials", Material="IPE200 S355", Depth=depth)

    page.locator("summary").click()
    in_web, in_flange = dstv("B1", web=(20, 20)), dstv("B2", flange=(20, 20))
    bring(in_web, "Use this list", mitres=True, depth="200")
    cell(page, "Kerf", 1, "materials").fill("4")
    bring(in_flange, "Replace the pieces", mitres=False, depth="0")
    bring(in_flange, "Replace the pieces", mitres=True, depth="100")
    bring(in_web, "Add to the pieces", mitres=True, depth="0")
    expect_row(page, 1, "materials", Kerf="4")

    cell(page, "Length", 1, "stock").fill("1000")
    plan(page, "Add stock that is long enough.")


SIDE_BY_SIDE = "Length,Qty,,Length,Qty\n330,6,,1000,9\n500,4,,,\n"


def drag(page, first, last):
    cells = page.locator("#pointing").get_by_role("cell")
    cells.nth(first).hover()
    page.mouse.down()
    cells.nth(last).hover()
    page.mouse.up()


def test_the_pieces_and_the_stock_are_pointed_at_by_dragging(page):
    drop(page, {"list.csv": SIDE_BY_SIDE})
    expect(page.get_by_role("button", name="10 pieces of 330 to 500 mm")).to_be_visible()
    page.get_by_text("Point at the table").click()
    drag(page, 11, 0)
    expect(page.get_by_label("Cells of list.csv")).to_have_value("A1:B3")
    press(page, "These are the pieces")
    expect_summary(page, "10 pieces")
    page.get_by_label("Cells of list.csv").fill("D1:E")
    press(page, "These are the stock")
    expect_summary(page, "1 row of stock")
    press(page, "Use this list")
    expect_row(page, 1, "stock", Length="1000")
    expect_row(page, 2, Length="500", Quantity="4")


def test_stock_that_stands_beside_the_list_is_offered(page):
    drop(page, {"list.csv": SIDE_BY_SIDE.replace(",,Length", ",,Stock length")})
    expect_summary(page, "10 pieces")
    press(page, "Cut from it")
    expect_summary(page, "1 row of stock")
