"""What a reader finds, as data. It becomes a sentence last: here for the command, and in
web/form/wording.py for the page."""

from enum import Enum, auto
from typing import NamedTuple

from cuttingstock.errors import OrderError, command_line


class Topic(Enum):
    OTHER = auto()
    LENGTH_COLUMN = auto()
    COLUMNS = auto()  # which were read, and as what
    LEFT_OUT = auto()
    UNITS_CHOSEN = auto()
    UNITS_ASSUMED = auto()
    NO_KERF = auto()
    NO_STOCK = auto()
    STOCK_TABLE = auto()


class Cure(Enum):
    """What the user can do about a finding, in the command's words."""

    POINT = (
        "if the table is misread, point at it with --range B4:F20 and name columns with --column"
    )
    NAME_LENGTH = "name the column with --column length=HEADER, or by its letter: --column length=A"
    NAME_ANGLES = "--column start_angle=C names them"
    USE_COLUMNS = "pass {flags} if that is the list"
    USE_WHOLE_LENGTH = "or pass {flags} if that column is the whole length"
    USE_STOCK = "{flags} cuts from it"
    NO_QUANTITY = "pass --column quantity= if they do not"
    EVERY_KIND = "or pass --column kind= to read every row"
    KEEP_ROWS = "or read rows that were left out with --keep"
    INCLUDE_PARTS = "--include NAME plans one all the same"
    LIST_LEFT_OUT = "`cuttingstock read --json` lists them all"
    READ_MITRES = "--mitres reads them, shows them on the sheets and lets mitres share a cut"
    NEST_PARTS = "they nest only with --mitres"
    GIVE_DEPTH = "give --depth and --turns"
    SAME_ANGLES = "--same-angles changes that"
    GIVE_UNITS = "--units changes that"
    GIVE_STOCK = "add --stock LENGTH[xQUANTITY][@COST], such as --stock 6000"
    GIVE_TIMES = "to make it twice, use --times 2"


class Finding(NamedTuple):
    """`cause` names no flag. `flags`, if there are any, apply the first cure as they stand."""

    place: str
    cause: str
    cures: tuple[Cure, ...] = ()
    topic: Topic = Topic.OTHER
    flags: tuple[str, ...] = ()

    def worded(self, cures: list[str]) -> str:
        return "; ".join([f"{self.place}: {self.cause}" if self.place else self.cause, *cures])

    def __str__(self) -> str:
        flags = command_line(self.flags)
        return self.worded([cure.value.format(flags=flags) for cure in self.cures])


class CurableError(OrderError):
    """Bad input, for which the command and the page each have a cure of their own."""

    def __init__(self, place: str, cause: str, *cures: Cure, flags: tuple[str, ...] = ()) -> None:
        super().__init__(place, cause, *cures)
        self.finding = Finding(place, cause, cures, flags=flags)

    def __str__(self) -> str:
        return str(self.finding)


def finding_of(error: OrderError) -> Finding:
    return error.finding if isinstance(error, CurableError) else Finding("", str(error))
