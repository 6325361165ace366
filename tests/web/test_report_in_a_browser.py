"""Whatever the screen or the paper, a mitred bar keeps its numbers, angles and columns."""

import pytest

from cuttingstock.writers import render
from tests.writers import plans

LOST = """() => [...document.querySelectorAll(".bar.mitred")].flatMap((bar) => {
  const box = (element) => element.getBoundingClientRect();
  const numbers = [...bar.querySelectorAll("em")].filter(
    (number) => !box(number).width || box(number).width > box(number.parentNode).width + 0.5);
  const angles = [...bar.querySelectorAll(".angles")].filter(
    (angle, at, all) => at && box(angle).left < box(all[at - 1]).right);
  return [...numbers, ...angles].map((element) => element.textContent);
})"""


@pytest.mark.parametrize(
    ("media", "width"), [("screen", 360), ("screen", 700), ("screen", 920), ("print", 703)]
)
def test_nothing_drops_out_or_runs_off(browser, media, width):
    short = [(1.3, (22.5, -33.75), "ends"), (0.4, (0, 10))]
    pieces = [(17.85, (45, 45)), *short * 6]
    plan = plans.mitred(pieces, units="ft", kerf='1/8"', trim='1/2"', depth='3-1/2"')
    with browser.new_context(viewport={"width": width, "height": 800}) as context:
        page = context.new_page()
        page.emulate_media(media=media)
        page.set_content(render(plan, ".html").decode())
        assert page.locator(".bar em").count() == len(pieces)
        assert page.evaluate(LOST) == []
        assert page.evaluate("document.documentElement.scrollWidth") == width
