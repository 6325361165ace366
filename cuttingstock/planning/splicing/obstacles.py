"""The pieces that their own rules let nobody make, and a change that is seen to help."""

from dataclasses import replace

from cuttingstock.engine.splices import plain_ways, sizes_on_hand
from cuttingstock.errors import excerpt
from cuttingstock.order import Order, Piece
from cuttingstock.planning.splicing.scaling import scale_job
from cuttingstock.values.lengths import show_length
from cuttingstock.values.limits import MAX_JOINTS

MOST_EXPLAINED = 8


def unmakeable_pieces(order: Order, rows: list[int]) -> tuple[list[int], list[str]]:
    """Of these rows, which may have joints, return those that cannot be made, and why."""
    found: list[int] = []
    for material in dict.fromkeys(order.pieces[row].material for row in rows):
        scaled = scale_job(
            order, material, (r for r in rows if order.pieces[r].material == material)
        )
        sizes = sizes_on_hand(scaled.job)
        for index, own in enumerate(scaled.piece_rows):
            found += () if plain_ways(scaled.job, index, sizes) else own
    lines = [_explained(order, row) for row in sorted(found)[:MOST_EXPLAINED]]
    if len(found) > MOST_EXPLAINED:
        lines.append(f"And so for {len(found) - MOST_EXPLAINED:,} more pieces.")
    return found, lines


def _explained(order: Order, row: int) -> str:
    piece, most = order.pieces[row], order.most_joints(order.pieces[row])
    name = f"{excerpt(piece.name or f'piece {row + 1}')} ({show_length(piece.length, order.units)})"
    unlimited = replace(piece, max_joints=MAX_JOINTS)
    if needed := _fewest_joints(order, unlimited):
        return f"{name} needs {needed} joints, but may have {most}; give it max_joints: {needed}."
    if _fewest_joints(order, replace(unlimited, no_joint=())):
        return (
            f"{name} cannot be joined from these bars with every joint outside its no_joint; "
            "shorten a stretch, or add a longer bar."
        )
    return (
        f"{name} cannot be joined from at most {MAX_JOINTS + 1} segments that fit the bars and are "
        "long enough; lessen the splice's shortest or its lap, or add a longer bar."
    )


def _fewest_joints(order: Order, piece: Piece) -> int:
    """Return 0 if the piece cannot be made."""
    job = scale_job(replace(order, pieces=(piece,)), piece.material, [0]).job
    return min((way.joints for way in plain_ways(job, 0, sizes_on_hand(job))), default=0)
