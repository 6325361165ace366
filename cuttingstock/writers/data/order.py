"""An order as YAML that a person can edit: one line for each row."""

import json
import re
from typing import Any

from cuttingstock.order import Order

_ROWS = ("stock", "pieces", "notes")
_PLAIN = re.compile(r"[^\W\d_](?:[\w ./()-]*[\w)])?")  # what YAML reads as text, without quotes
_KEYWORDS = ("null", "true", "false", "yes", "no", "on", "off", "y", "n")


def order_yaml(order: Order) -> bytes:
    lines = []
    for key, value in order.to_dict(rates=True).items():
        if key in _ROWS and value:
            lines += [f"{key}:", *(f"  - {_inline(row)}" for row in value)]
        elif key == "materials":
            lines += [f"{key}:", *(f"  {_inline(name)}: {_inline(value[name])}" for name in value)]
        elif key == "stock":
            lines.append("stock: []  # the bars to cut from, such as [{length: 6 m, cost: 41.5}]")
        else:
            lines.append(f"{key}: {_inline(value)}")
    return "".join(f"{line}\n" for line in lines).encode()


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_inline(each)}" for key, each in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_inline, value)) + "]"
    if not isinstance(value, str):
        return json.dumps(value)
    if _PLAIN.fullmatch(value) and value.lower() not in _KEYWORDS:
        return value
    if value.isprintable():
        return "'" + value.replace("'", "''") + "'"
    spelt = (c if c.isprintable() and c not in '"\\' else f"\\U{ord(c):08x}" for c in value)
    return '"' + "".join(spelt) + '"'
