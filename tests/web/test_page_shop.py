"""A fabricator's week, with a browser in the office and a tablet at the saw."""

import json
from io import BytesIO
from pathlib import Path

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from cuttingstock.shop import Shop
from cuttingstock.solve import prepare
from tests.shop.shops import OAK_TO_BUY, assert_adds_up, booked, counted, offcut, order
from tests.web.pages import cell, download, drop, expect_row, fill_in, paste, plan, press
from tests.web.serving import serving

TABLET = {"width": 820, "height": 1180, "has_touch": True}
WATCH_THE_ADDRESS = """() => {
  window.shownAddress = location.hash;
  addEventListener("hashchange", () => (window.shownAddress = location.hash));
}"""


@pytest.fixture
def shop(tmp_path):
    prepare()
    shop = Shop(tmp_path / "works.sqlite")
    yield shop
    assert_adds_up(shop.path)


@pytest.fixture
def office(shop, device):
    with serving("--shop", str(shop.path)) as server:
        yield device(server.address)


def follow(page, name):
    """A screen is shown only a moment after its link is pressed."""
    page.evaluate(WATCH_THE_ADDRESS)
    page.get_by_role("link", name=name, exact=True).click()
    page.wait_for_function("() => location.hash === shownAddress")


def row(page, text):
    return page.locator(".listing:visible tr", has_text=text)


def answer(page, button, **fields):
    dialog = page.get_by_role("dialog")
    for label, text in fields.items():
        dialog.get_by_label(label.replace("_", " ")).first.fill(text)
    dialog.get_by_role("button", name=button, exact=True).click()


def save_job(page, name, pieces):
    follow(page, "Plan")
    paste(page, cell(page, "Length", 1), pieces)
    page.locator("#more").evaluate("fold => fold.open = true")
    page.get_by_label("Job name").fill(name)
    press(page, "Save job")
    expect(page.get_by_role("heading", name=name)).to_be_visible()


def pdf_text(file):
    return " ".join(page.extract_text() for page in PdfReader(BytesIO(file.read_bytes())).pages)


def test_a_week(shop, device):
    with serving("--shop", str(shop.path)) as server:
        office = device(server.address)

        # Monday: two tubes are delivered, and oak can be bought.
        follow(office, "Rack")
        press(office, "Add stock")
        paste(
            office,
            cell(office, "Length", 1, "new stock"),
            "6 m\t2\t£40\t\tTube\n3000\t\t8.00/m\t\tOak",
        )
        answer(office, "Add to the rack")
        expect(row(office, "Oak")).to_contain_text("8.00/m")

        # Tuesday: 3,500 + 1,500 and 3,500 take both tubes, and leave 1,000 and 2,500.
        follow(office, "Plan")
        office.get_by_label("Shortest offcut").first.fill("500")
        save_job(office, "Canopy", "3500\t2\tPost\tTube")
        save_job(office, "Stair", "1500\t1\tRail\ttube\n2800\t1\tTread\tOak")
        follow(office, "Jobs")
        for name in ("Canopy", "Stair"):
            office.get_by_label(f"Choose {name}").check()
        press(office, "Plan together")
        expect(office.locator("#sheets")).to_contain_text("cost 104")
        press(office, "Book")
        expect(office.locator("#sheets")).to_contain_text("Plan 1, booked on")
        expect(office.locator("#sheets")).to_contain_text("Rail (Stair)")
        bought = pdf_text(download(office, "To buy (PDF)").path())
        assert "Oak" in bought and "Tube" not in bought
        office.get_by_role("combobox", name="Print only one material").select_option("Oak")
        expect(office.locator("#sheets .pattern")).to_have_count(1)
        assert "Post" not in pdf_text(download(office, "PDF").path())
        assert counted(shop.rack()) == [(6000, 2, 2)]

        # None of these touches the rack.
        follow(office, "Plan")
        press(office, "Try an example")
        plan(office, "cost 230.40")
        drop(office, {"old.yaml": "stock: [{length: 900, offcut: true}]\npieces: [100]"})
        office.locator("#use-list").click()
        expect_row(office, 1, "stock", Length="900")
        assert counted(shop.rack()) == [(6000, 2, 2)]

        # Wednesday: the first bar is ticked at the saw, and the office sees its offcut.
        follow(office, "Rack")
        saw = device(server.address, **TABLET)
        follow(saw, "Saw")
        follow(saw, "Cut it")
        expect(saw.locator(".pattern:visible")).to_have_count(1)
        expect(saw.get_by_role("checkbox")).to_have_count(0)  # the sheets' own would tick nothing
        saw.get_by_text("how to read a pattern").tap()
        expect(saw.get_by_text("Mark the whole bar before the first cut")).to_be_visible()
        saw.get_by_role("button", name="Bar 1").tap()
        expect(saw.get_by_role("button", name="write #3 on the offcut")).to_be_visible()
        expect(row(office, "#3")).to_contain_text("1 offcut")
        port = str(server.url.port)

    expect(saw.locator("#trouble")).to_contain_text("does not answer")
    with serving("--shop", str(shop.path), "--port", port):
        expect(saw.locator("#trouble")).to_be_hidden()
        saw.reload()
        expect(saw.locator(".saw")).to_contain_text("1 of 3 bars cut")
        saw.get_by_role("button", name="Bar 1").tap()  # it opens at the first uncut pattern
        expect(saw.locator(".saw")).to_contain_text("2 of 3 bars cut")
        press(saw, "Next ›")
        saw.get_by_role("button", name="Bar 1").tap()
        expect(saw.locator(".saw")).to_contain_text("All its bars are cut")
        assert counted(shop.rack()) == [(1000, 1, 0), (2500, 1, 0)]

        # Thursday: the rail is spoiled and a brace is added. Both come from the offcuts.
        follow(office, "Jobs")
        office.get_by_label("Finished ones too").check()
        follow(office, "Stair")
        row(office, "Rail").get_by_role("button", name="Spoiled").click()
        answer(office, "Open them again")
        expect(office.locator("#screen")).to_contain_text("1 open, 0 booked, 1 cut")
        press(office, "Change")
        expect_row(office, 1, Name="Rail")
        paste(office, cell(office, "Length", 3), "950\t1\tBrace\tTube")
        plan(office, "no new stock")
        expect(office.locator("#report")).not_to_contain_text("Tread")
        press(office, "Book")
        expect(office.locator("#sheets")).to_contain_text("Plan 2, booked on")
        assert shop.job(2)["pieces"] == {"open": 0, "booked": 2, "cut": 1}

        # Friday: a reprint changes nothing, and the last booking is taken back.
        follow(office, "Stair")
        follow(office, "Plan 1: Canopy + Stair")
        expect(office.locator("#sheets input:checked")).to_have_count(3)
        assert "Canopy" in pdf_text(download(office, "Labels").path())
        follow(office, "Rack")
        follow(office, "Movements")
        row(office, "Booked plan 2").get_by_role("button").click()
        answer(office, "Take it back")
        expect(row(office, "Released plan 2")).to_be_visible()
        follow(office, "The rack")
        backup = Shop(download(office, "Backup").path())
        assert counted(backup.rack()) == [(1000, 1, 0), (2500, 1, 0)]


def test_a_second_tab_cannot_book_the_job_again(office, shop):
    fill_in(office)
    plan(office, "cost 20")
    other = office.context.new_page()
    other.goto(office.url)
    press(other, "Plan the cuts")
    expect(other.locator("#result")).to_be_focused()
    press(office, "Book")
    expect(office.locator("#sheets")).to_contain_text("Plan 1, booked on")
    press(other, "Book")
    expect(other.locator("#toast")).to_contain_text("stored already, as job 1")
    follow(office, "Plan")
    expect_row(office, 1, Length="")
    expect(office.get_by_role("button", name="Undo", exact=True)).to_be_disabled()
    assert len(shop.bookings()) == 1


def test_an_edit_of_what_changed_meanwhile_is_refused_and_kept(office, shop):
    name = "<img src=x onerror=alert(1)>"
    shop.add_stock([offcut(700, name) | {"name": name}, OAK_TO_BUY])
    booked(shop, order((950, 1), name=name))
    for screen in ("Jobs", "Saw", "Materials", "Rack"):
        follow(office, screen)
        expect(row(office, name)).to_be_visible()
    row(office, name).get_by_role("button").click()
    shop.correct(1, offcut(650, name))
    answer(office, "Save", Length="690")
    expect(office.get_by_role("alert")).to_contain_text("changed meanwhile, and is now 1 × 650 mm")
    expect(office.get_by_role("dialog").get_by_label("Length")).to_have_value("690")
    expect(office.locator("main img, dialog img")).to_have_count(0)
    assert counted(shop.rack()) == [(650, 1, 0)]


def test_materials_are_mended_and_given_bars_in_one_step(office, shop):
    shop.add_stock([OAK_TO_BUY | {"material": "Walnut"}])
    paste(office, cell(office, "Length", 1), "900\t1\t\tWallnut\n900\t1\t\tAsh\n900\t1\t\tElm")
    press(office, "Yes, Walnut")
    expect(row(office, "Walnut")).to_contain_text("In the shop: to buy: 1000 mm at 10")
    expect(office.locator("#material-names option[value=Walnut]")).to_have_count(1)
    press(office, "Give bars…")
    answer(office, "Keep in the shop", Length="1 m", Price="3/kg")
    press(office, "Plan the cuts")
    expect(office.locator("#status")).to_contain_text('no weight for "Ash"')
    follow(office, "Materials")
    for material in ("Ash", "Elm"):
        row(office, material).get_by_role("button").click()
        answer(office, "Save", Weight="2 kg/m")
        expect(row(office, material)).to_contain_text("weight 2 kg/m")
    follow(office, "Plan")
    plan(office, "cost 22")


def test_what_the_released_page_kept_is_there_and_its_rack_can_be_moved(office, shop):
    stock = [{"length": "6 m", "cost": "40"}, {"length": "1400", "offcut": "yes"}]
    form = {"settings": {"units": "mm"}, "pieces": [{"length": "1300"}], "stock": stock}
    kept = json.dumps(form | {"materials": [], "notes": []})
    office.evaluate("kept => localStorage.setItem('cuttingstock.1.form', kept)", kept)
    office.reload()
    plan(office, "cost 0")
    press(office, "Move to the rack…")
    answer(office, "Add to the rack")
    expect(office.get_by_role("alert")).to_contain_text("Row 1, material: is empty")
    office.keyboard.type("Tube")
    answer(office, "Add to the rack")
    expect_row(office, 2, "stock", Length="")
    follow(office, "Rack")
    drop(office, {"rack.csv": "length,quantity,material\n2000,3,Tube\n"})
    office.locator("#use-list").click()
    answer(office, "Add to the rack")
    expect(row(office, "2000 mm")).to_contain_text("3 bars")
    assert counted(shop.rack()) == [(1400, 1, 0), (2000, 3, 0)]


def test_the_stored_browser_keeps_its_order_and_its_answers(office):
    kept = json.loads((Path(__file__).parents[1] / "stored/browser1/storage.json").read_bytes())
    office.evaluate("kept => { Object.assign(localStorage, kept) }", kept)
    office.reload()
    expect_row(office, 2, Length="900", Quantity="7", Name="Post")
    expect_row(office, 2, "stock", Length="1400", Name="Old")
    expect(office.locator("#notes")).to_contain_text("taken as mm")
    plan(office, "cost 80")  # 12,800 of pieces from two bars and the offcut
    expect(office.get_by_role("heading", name="Gate")).to_be_visible()
    drop(office, {"next.csv": "Part,Length,Qty,Spare\nRail,1300,2,5\nPost,900,1,6\n"})
    expect(office.locator("#opening")).to_contain_text("2 rows, 11 pieces")


def test_the_released_page_s_rack_outlives_an_example_and_a_reload(office, shop):
    stock = [{"length": "1400", "offcut": "yes"}]
    form = {"settings": {"units": "mm"}, "pieces": [{"length": "9", "material": "Oak"}]}
    kept = json.dumps(form | {"stock": stock, "materials": [], "notes": []})
    office.evaluate("kept => localStorage.setItem('cuttingstock.1.form', kept)", kept)
    office.reload()
    expect(office.locator("#status")).to_contain_text("no material, so it is taken to be Oak")
    press(office, "Try an example")
    office.reload()
    press(office, "Move it to the rack…")
    answer(office, "Add to the rack")
    expect(office.locator("#earlier-rack")).to_be_hidden()
    assert [(row["length"], row["material"]) for row in shop.rack()["stock"]] == [(1400, "Oak")]


def test_a_spliced_plan_is_ticked_on_its_sheets_and_a_dropped_order_is_a_new_job(office, shop):
    shop.add_stock([OAK_TO_BUY])
    id = booked(shop, order((1900, 1), splice={"lap": 100}))
    office.goto(f"{office.url}#plans/{id}")
    for at in (0, 1):
        office.locator("#sheets input").nth(at).check()
        expect(office.locator("#screen")).to_contain_text(f"{at + 1} of 2 bars cut")
    follow(office, "Job 1")
    expect(office.locator("#screen")).to_contain_text("0 open, 0 booked, 1 cut")
    press(office, "Change")
    expect(office.locator("#changing")).to_be_visible()
    drop(office, {"next.yaml": "stock: [900]\npieces: [100]"})
    press(office, "Use this order")
    expect(office.locator("#changing")).to_be_hidden()


def test_the_job_s_own_price_by_weight_takes_the_shop_s_weight(office, shop):
    shop.set_material("Oak", {"weight": "2 kg/m"})
    fill_in(office, "900\t1\t\tOak", "1000\t\t3/kg")
    plan(office, "cost 6")
