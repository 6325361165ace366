"""In a real browser: from the tables to a plan, and taking it away."""

import re
from io import BytesIO

from playwright.sync_api import expect
from pypdf import PdfReader

import cuttingstock
from tests.web.pages import cell, download, expect_row, fill_in, plan, press
from tests.web.serving import SLOW_LENGTHS, serving


def test_paste_and_plan_then_a_change_makes_the_plan_out_of_date(page):
    fill_in(page, "330\t6\tRail\r\n500\t2\tPost\r\n")
    plan(page, "3 bars in 2 patterns, cost 30")
    expect(page.locator("#report")).to_contain_text("Proved optimal")
    # The report's own styles are in force: a post takes half of its bar.
    post = page.locator("#report .piece", has_text="Post").first
    assert abs(2 * post.bounding_box()["width"] - post.locator("..").bounding_box()["width"]) < 2
    stale = page.get_by_text("Out of date.")
    expect(stale).to_be_hidden()
    cell(page, "Quantity", 2).fill("4")
    expect(stale).to_be_visible()
    press(page, "Undo")
    expect(stale).to_be_hidden()
    press(page, "Redo")
    press(page, "Plan again")
    expect(page.locator("#report")).to_contain_text("cost 40")
    expect(stale).to_be_hidden()


def test_a_bad_cell_is_marked_with_its_cure_and_stops_the_plan(page):
    fill_in(page, "330\t6\n5oo\t1")
    press(page, "Plan the cuts")
    bad = cell(page, "Length", 2)
    expect(bad).to_have_attribute("aria-invalid", "true")
    expect(bad).to_be_focused()
    expect(page.get_by_text('Row 2, length: "5oo" is not a length; write it like')).to_be_visible()
    expect(page.locator("#result")).to_be_hidden()
    page.keyboard.type("0.5 m")
    expect(bad).not_to_have_attribute("aria-invalid", "true")
    plan(page, "cost 30")


def test_a_bad_setting_behind_the_fold_comes_into_sight(page):
    fill_in(page)
    page.locator("summary").click()
    page.get_by_label("Time limit").fill("soon")
    page.locator("summary").click()
    press(page, "Plan the cuts")
    expect(page.get_by_text("Time limit: must be from 0 to 600 seconds")).to_be_visible()


def test_stop_keeps_the_best_plan_even_after_a_reload(page):
    fill_in(page, "\n".join(map(str, SLOW_LENGTHS)), "1000003\t\t1")
    press(page, "Plan the cuts")
    expect(page.locator("#cost")).to_have_text(re.compile(r"^\d+$"))
    page.reload()
    expect(page.locator("#bound")).to_have_text(re.compile(r"^\d+$"))
    press(page, "Stop")
    expect(page.locator("#report")).to_contain_text("The search was interrupted.")
    expect(page.locator("#report .bar").first).to_be_visible()


def test_an_order_that_cannot_be_cut_says_why_and_offers_the_rest(page):
    fill_in(page, "330\t6\tRail\n1200\t1\tMast")
    plan(page, "longest stock (1000 mm): Mast (1200 mm)")
    press(page, "Cut what can be cut")
    expect(page.locator("#report")).to_contain_text("cost 20; 1 piece left uncut")


def test_every_download_and_the_printed_page(page):
    fill_in(page)
    plan(page, "cost 20")
    starts = {"PDF": b"%PDF", "Excel": b"PK", "Labels": b"%PDF"}
    for button, start in starts.items():
        assert download(page, button).path().read_bytes().startswith(start)
    table = download(page, "CSV")
    assert table.suggested_filename == "plan.csv"
    assert table.path().read_text().splitlines()[1] == "1,2,,,1000,Rail,330,3,6,10"
    assert download(page, "Cuts").path().read_text().count("Rail") == 6
    for button in ("Order (YAML)", "Save order"):
        order = cuttingstock.load(("order.yaml", download(page, button).path().read_bytes()))
        assert order.pieces == (cuttingstock.Piece(330, 6, name="Rail"),)
    (sheet,) = PdfReader(BytesIO(page.pdf())).pages
    assert "Pattern 1" in sheet.extract_text() and "Pieces to cut" not in sheet.extract_text()


def test_what_was_typed_survives_a_reload_and_a_restart_of_the_server(page):
    with serving() as first:
        page.goto(first.address)
        press(page, "Try an example")
        plan(page, "cost 230.40")
        page.locator("#report input").first.check()
        page.reload()
        expect(page.locator("#report input").first).to_be_checked()
    cell(page, "Name", 1).fill("Top rail")
    press(page, "Plan again")
    expect(page.locator("#status")).to_contain_text("does not answer")
    with serving("--port", str(first.url.port)):
        page.reload()
        expect_row(page, 1, Length="1720", Name="Top rail")
        expect(page.get_by_label("Kerf").first).to_have_value("2.5")
        expect(page.locator("#status")).to_have_text("40 pieces to cut.")


def test_a_name_that_holds_markup_stays_text(page):
    name = "</style><img src=x onerror=alert(1)><b>Rail"
    fill_in(page, f"330\t6\t{name}\t{name}\n1200\t1\t{name}\t{name}", f"1000\t\t10\t{name}")
    page.locator("summary").click()
    page.get_by_label("Job name").fill(name)
    plan(page, f"(1000 mm): {name} (1200 mm)")
    press(page, "Cut what can be cut")
    expect(page.locator("#report h1")).to_have_text(name)
    cell(page, "Length", 1).fill(name)
    expect(page.locator("#pieces-problems")).to_contain_text(name)
    expect(page.locator("main img")).to_have_count(0)


def test_the_files_of_an_outdated_plan_say_so(page):
    fill_in(page)
    plan(page, "cost 20")
    cell(page, "Quantity", 1).fill("7")
    expect(page.get_by_role("button", name="Book")).to_be_disabled()
    assert download(page, "CSV").suggested_filename == "OUT-OF-DATE-plan.csv"
    assert "OUT OF DATE" in PdfReader(download(page, "PDF").path()).pages[0].extract_text()
