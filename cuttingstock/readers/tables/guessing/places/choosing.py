"""Which of a file's tables are its list."""

from cuttingstock.errors import quoted
from cuttingstock.readers.options import TableOptions
from cuttingstock.readers.reading import Answer, joined
from cuttingstock.readers.tables.guessing.places.blocks import Block
from cuttingstock.readers.tables.guessing.places.purposes import (
    BY_COUNT,
    BY_HEADER,
    BY_NAMES,
    is_result,
    lengths_of,
    looks_like_stock,
    may_be_parts,
    purpose,
    rank,
)
from cuttingstock.readers.tables.guessing.words.sections import (
    is_material,
    other_goods,
)
from cuttingstock.readers.tables.guessing.words.vocabulary import means, mentions
from cuttingstock.readers.tables.report import unread_view

_Part = tuple[Block, TableOptions]

_OF_STOCK = "This table's heading speaks of stock."
_LIKE_STOCK = "This table has the lengths of whole bars."
_RESULT = "This table looks like the result of a plan."
_OUTSIDE = "This table stands outside the cut list."
_REPEAT = "This table only has lengths that stand further up."


def choose_blocks(parts: list[_Part], options: TableOptions, *, stock: bool) -> list[_Part]:
    """Return the tables to read, and report the others."""
    if len(parts) == 1:
        return parts
    parts = [(block, own) for block, own in parts if block.body]
    least = min(BY_NAMES, max((rank(block) for block, _ in parts), default=0))
    reasons = {
        own.part: None if _is_wanted(block, own) else _reason(block, least, stock=stock)
        for block, own in parts
    }
    if all(reasons.values()):  # then a shopping list is all that there is
        reasons |= {own.part: None for block, own in parts if rank(block) >= least}
    lists = [(block, own) for block, own in parts if not reasons[own.part]]
    if not stock and not _ask_which_side(lists, options):
        _ask_about_strays(lists)
    for block, own in parts:
        if reason := reasons[own.part]:
            is_list = rank(block) >= BY_COUNT
            options.findings.leave_out(block.place, block.title, reason, is_part=is_list)
            options.findings.tables.append(unread_view(block, own.scope, reason))
    return lists


def _is_wanted(block: Block, options: TableOptions) -> bool:
    is_named = any(each.scope.endswith(f"#{options.part}") for each in options.own_settings)
    return is_named or any(block.body[0].number in span for span in options.rows("keep"))


def _reason(block: Block, least: float, *, stock: bool) -> str | None:
    if rank(block) < least and not (block.has_rivals and rank(block)):
        return "a table with no lengths to cut"
    if block.titles and _is_about_hardware(block.title, rank(block)):
        return "a table of hardware"
    if not stock and purpose(block) == "shopping" and not may_be_parts(block):
        return "a table of stock or of totals"
    if stock and block.titles and means(block.title, "piece_heading"):
        return "a table of pieces"
    return None


def _is_about_hardware(title: str, own_rank: float) -> bool:
    """Screws have a length too, but a table of "Hardware" with that header may list rods."""
    if own_rank < BY_HEADER:
        return other_goods(title) == "hardware" and not mentions(title, "cutting", "bars")
    return means(title, "fastener")


def _ask_which_side(lists: list[_Part], options: TableOptions) -> bool:
    """Beside a list, a table like it may be more pieces, the stock, or last time's result."""
    rivals = [block for block, _ in lists if block.has_rivals]
    if len(rivals) < 2 or all(b.titles and is_material(b.title) for b in rivals):
        return False
    others = [block for block, _ in lists if not block.has_rivals]

    def answer(text: str, blocks: list[Block]) -> Answer:
        return options.answer(text, "range", *(str(block.area) for block in (*others, *blocks)))

    bars = [b for b in rivals if looks_like_stock(b, [each for each in rivals if each is not b])]
    ranked = sorted(rivals, key=lambda block: (block in bars, purpose(block) != "cutting"))
    single = [answer(f"{block.area}, {quoted(block.title)}", [block]) for block in ranked]
    every = answer("All of them", rivals)
    are_alike = not bars and len({tuple(block.header.filled) for block in rivals}) == 1
    answers = [every, *single] if are_alike else [*single, every]
    how = "side by side" if rivals[0].columns != rivals[1].columns else "one above another"
    options.findings.ask(rivals[0].place, f"Tables stand {how}. Which has the pieces?", answers)
    return True


def _ask_about_strays(lists: list[_Part]) -> None:
    """Another table may be the timber as it is bought, or the same pieces in another order."""
    blocks = [block for block, _ in lists]
    has_cuts = any(purpose(block) == "cutting" for block in blocks)
    earlier: dict[tuple[str, ...], set[float]] = {}
    doubts: dict[str, list[_Part]] = {}
    for block, options in lists:
        if any(block.body[0].number in span for span in options.rows("skip")):
            continue
        header, lengths = tuple(block.header.filled), lengths_of(block)
        is_repeat = lengths and any(lengths <= seen for h, seen in earlier.items() if h != header)
        if not is_repeat:
            earlier.setdefault(header, set()).update(lengths)
        if _is_wanted(block, options):
            continue
        if block.titles and may_be_parts(block):
            doubt = _OF_STOCK if len(lists) > 1 else ""
        elif has_cuts and purpose(block) is None:
            doubt = _OUTSIDE
        elif is_result(block) and not all(map(is_result, blocks)):
            doubt = _RESULT
        elif is_repeat:
            doubt = _REPEAT
        else:
            others = [each for each in blocks if each is not block]
            doubt = _LIKE_STOCK if looks_like_stock(block, others) else ""
        if doubt:
            doubts.setdefault(doubt, []).append((block, options))
    for doubt, parts in doubts.items():
        _ask_if_cut(parts, doubt)


def _ask_if_cut(parts: list[_Part], doubt: str) -> None:
    def answer(text: str, keyword: str) -> Answer:
        return joined(text, [own.answer(text, keyword, block.span) for block, own in parts])

    answers = [answer("No, leave them out", "skip"), answer("Yes, cut them too", "keep")]
    more = f" The same goes for {len(parts) - 1:,} more." if parts[1:] else ""
    block, options = parts[0]
    question = f"{doubt}{more} Are these rows pieces to cut?"
    options.findings.ask(block.place, question, answers[::-1] if doubt == _OF_STOCK else answers)
