"""What a person does on the page."""

from playwright.sync_api import expect

DROP = """(files) => {
  const dataTransfer = new DataTransfer();
  for (const [name, text] of Object.entries(files)) dataTransfer.items.add(new File([text], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""


def cell(page, column, row, table="pieces"):
    return page.get_by_label(f"{column}, row {row} of the {table}", exact=True)


def expect_row(page, row, table="pieces", **texts):
    for column, text in texts.items():
        expect(cell(page, column, row, table)).to_have_value(text)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def paste(page, target, text):
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    target.click()
    page.keyboard.press("ControlOrMeta+V")


def drop(page, files):
    page.evaluate(DROP, files)


def drop_from_disk(page, path):
    """Only the browser itself can drop a folder."""
    session = page.context.new_cdp_session(page)
    data = {"items": [], "files": [str(path)], "dragOperationsMask": 1}
    for step in ("dragEnter", "dragOver", "drop"):
        session.send("Input.dispatchDragEvent", {"type": step, "x": 20, "y": 20, "data": data})


def fill_in(page, pieces="330\t6\tRail", stock="1000\t\t10"):
    """By default, six pieces that need two bars at 10."""
    paste(page, cell(page, "Length", 1), pieces)
    paste(page, cell(page, "Length", 1, "stock"), stock)


def plan(page, says):
    press(page, "Plan the cuts")
    expect(page.locator("#result")).to_contain_text(says)


def download(page, button):
    with page.expect_download() as started:
        press(page, button)
    return started.value
