"""The form, as a job: what the shop has for it, planning it, and storing it."""

import hashlib
import json
from collections import Counter
from typing import Any

from cuttingstock.errors import ShopError
from cuttingstock.readers import load
from cuttingstock.readers.spellings import material_key
from cuttingstock.shop import Draft, Job, Shop
from cuttingstock.shop.materials import ShopMaterial, nearly_alike
from cuttingstock.shop.saws import FACTS
from cuttingstock.shop.tally import needs_of
from cuttingstock.web.bodies import expect
from cuttingstock.web.form.checking import check_form, filled_rows
from cuttingstock.web.queries import number
from cuttingstock.web.screens.materials import lengths_to_buy
from cuttingstock.writers.text import counted

MOST_MATERIALS = 200  # more are a misread column, and comparing all their names would be slow


def check(shop: Shop, form: dict[str, Any]) -> object:
    try:
        names, supplies = _supplies(shop, form)
    except ShopError:  # planning says so; the form can still be checked
        names, supplies = [], []
    has_stock = any(supply["shop"] for supply in supplies)
    needs_stock = not (has_stock or form.get("is_saving"))
    verdict = check_form(form, needs_stock=needs_stock)
    if verdict["problems"] and any(supply["facts"] for supply in supplies):
        helped = check_form(_with_facts(form, supplies), needs_stock=needs_stock)
        verdict = verdict if helped["problems"] else helped
    return verdict | {"names": names, "supplies": supplies}


def _with_facts(form: dict[str, Any], supplies: list[dict[str, Any]]) -> dict[str, Any]:
    """A price by weight or a lap in diameters may need what only the shop knows of a material."""
    rows = filled_rows(form.get("materials"), "materials").values()
    facts = {each["material"]: each["facts"] for each in supplies if each["facts"]}
    own = [facts.pop(row.get("material"), {}) | row for row in rows]
    return form | {"materials": [*own, *(more | {"material": n} for n, more in facts.items())]}


def _facts(material: ShopMaterial) -> dict[str, str]:
    given = {key: value for key, value in material.settings.items() if key in FACTS}
    stated = material._replace(settings=given).material("mm", priced=False).stated
    return {key: f"{value} mm" if key == "diameter" else value for key, value in stated.items()}


def draft(shop: Shop, sent: dict[str, Any]) -> Draft:
    return shop.draft(_job(sent))


def save(shop: Shop, sent: dict[str, Any]) -> object:
    return {"id": shop.add_job(_job(sent))}


def _job(sent: dict[str, Any]) -> Job:
    """The same pieces from the same form are one job, even from a second tab or after Undo."""
    order = load(("order.json", expect(str, sent.get("order"), "order").encode(errors="replace")))
    tie = expect(dict, sent.get("job"), "job")
    if id := number(tie, "id"):
        return Job(order, id, number(tie, "version"))
    marks = json.dumps([expect(str, tie.get("key"), "key"), order.name, needs_of(order)])
    return Job(order, key=hashlib.sha256(marks.encode()).hexdigest())


def _supplies(shop: Shop, form: dict[str, Any]) -> tuple[list[str], list[dict[str, Any]]]:
    """Return the names to complete, and for each material of the pieces what there is of it."""
    rows, bars = (
        Counter(row.get("material") for row in filled_rows(form.get(table), table).values())
        for table in ("pieces", "stock")
    )
    known = {material_key(each.name): each for each in shop.materials()}
    wanted = {name: known.get(material_key(name or "")) for name in list(rows)[:MOST_MATERIALS]}
    to_buy = shop.free_lots([None, *(each.name for each in wanted.values() if each)], "to_buy")
    stocked = [*(each.name for each in known.values()), *filter(None, bars)]
    units, supplies, earlier = shop.units(), [], list[str]()
    for name, material in wanted.items():
        if material:
            counts = {"offcut": material.offcuts, "bar": material.bars}
        else:
            unnamed = [] if name else shop.free_lots([None], "bars")[None]
            counts = {"bar": sum(lot.free for lot in unnamed)}
        words = [counted(count, noun) for noun, count in counts.items() if count]
        if lots := [*(to_buy[material.name] if material else ()), *to_buy[None]]:
            words.append(f"to buy: {lengths_to_buy(lots, units)}")
        is_settled = not name or material or bars[name]
        supplies.append(
            {
                "material": name,
                "rows": rows[name],
                "own": bars[None] + (bars[name] if name else 0),
                "shop": ", ".join(words),
                "has_kerf": bool(material and "kerf" in material.settings),
                "facts": _facts(material) if material else {},
                "alike": None if is_settled else nearly_alike(name or "", [*stocked, *earlier]),
            }
        )
        earlier += [name] if name else []
    return sorted({*stocked, *earlier}, key=str.casefold), supplies
