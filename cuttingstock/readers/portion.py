"""The part of an order that one source holds."""

from dataclasses import dataclass, field
from fractions import Fraction

from cuttingstock.readers.places import PlacedDict
from cuttingstock.values.lengths import IMPERIAL


@dataclass
class Portion:
    """`data` has the keys of a YAML order. A document states its own units and spells its
    materials exactly; a list has only the units that its lengths state."""

    data: PlacedDict
    column_unit: str | None = None
    cell_units: set[str] = field(default_factory=set)
    is_document: bool = False
    is_added_stock: bool = False  # from a table among the pieces
    file: str = ""  # as flags name it

    def length(self, measured: tuple[Fraction, str | None]) -> Fraction | str:
        """Return a length for `Order.from_dict`: a number if it is bare, else text."""
        number, unit = measured
        if unit:
            self.cell_units.add(unit)
        unit = unit or self.column_unit
        return f"{number} {unit}" if unit else number

    @property
    def unit(self) -> str | None:
        """The unit that the list is written in, if there is one."""
        if self.column_unit or not self.cell_units:
            return self.column_unit
        if self.cell_units <= set(IMPERIAL):
            return "in"
        return next(iter(self.cell_units)) if len(self.cell_units) == 1 else None
