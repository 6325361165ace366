"""Finds an MPS file's sections, and hands each line to its own."""

from collections.abc import Callable

from balas.errors import ModelError
from balas.mps.lines import MAXIMISE_COMMENT, Fault, Line, fixed_fields, free_fields
from balas.mps.statement import Statement

SETTINGS = {"OBJSENSE": Statement.read_sense, "OBJNAME": Statement.read_objective_name}
TABLES = {
    "ROWS": Statement.read_row,
    "COLUMNS": Statement.read_column,
    "RHS": Statement.read_right_side,
    "RANGES": Statement.read_range,
    "BOUNDS": Statement.read_bound,
}
UNSOLVABLE = {
    **dict.fromkeys(("QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX"), "quadratic terms"),
    **dict.fromkeys(("SOS", "SETS"), "special ordered sets"),
    **dict.fromkeys(("LAZYCONS", "USERCUTS"), "rows outside ROWS"),
    "CSECTION": "cones",
    "INDICATORS": "indicator constraints",
    "GENCONS": "general constraints",
    "PWLOBJ": "a piecewise linear objective",
}
SECTIONS = {"NAME", "ENDATA", *SETTINGS, *TABLES, *UNSOLVABLE}


class InvalidFile(ModelError):
    def __init__(self, cause: object, line: int = 0) -> None:
        super().__init__(f"is not a valid MPS file: {f'line {line}: ' if line else ''}{cause}")
        self.line = line


def read_statement(lines: list[Line]) -> Statement:
    """Try the free format, then the fixed. If both fail, the one that came further says why."""
    faults = []
    for split in (free_fields, fixed_fields):
        try:
            return read_sections(lines, split)
        except InvalidFile as fault:
            if not fault.line:
                raise
            faults.append(fault)
    raise max(faults, key=lambda fault: fault.line)


def read_sections(lines: list[Line], split: Callable[[str], list[str]]) -> Statement:
    statement, section, seen = Statement(), "", set()
    for number, text in lines:
        try:
            if text == MAXIMISE_COMMENT:
                seen.add(text)
            elif not is_header(text, section):
                read_data(statement, section, text, split)
            elif section == "ENDATA":
                raise Fault("a section follows ENDATA")
            else:
                section = read_header(statement, text)
                seen.add(section)
        except Fault as fault:
            raise InvalidFile(fault, number) from None
    if section != "ENDATA":
        raise InvalidFile("it does not end in ENDATA, so it may have been cut short")
    if statement.maximises is None and seen & {"OBJSENSE", MAXIMISE_COMMENT}:
        raise InvalidFile("readers disagree on its sense: state it as OBJSENSE MAX or OBJSENSE MIN")
    if statement.objective_name is None and "OBJNAME" in seen:
        raise InvalidFile("OBJNAME names no row")
    return statement


def is_header(text: str, section: str) -> bool:
    """Rows and columns may be named like sections, and not every writer indents their lines."""
    first, *rest = text.split()
    word, indented = first.upper(), text[0].isspace()
    if word not in SECTIONS or (section == "OBJNAME" and indented and not rest):
        return False
    if not rest or section not in TABLES:
        return True
    return not indented and len(rest) == 1 and (word in SETTINGS or word in UNSOLVABLE)


def read_header(statement: Statement, text: str) -> str:
    first, *rest = text.split()
    section = first.upper()
    if rest and section in SETTINGS:
        SETTINGS[section](statement, rest)
    return section


def read_data(
    statement: Statement, section: str, text: str, split: Callable[[str], list[str]]
) -> None:
    if section in UNSOLVABLE:
        raise ModelError(f"has {UNSOLVABLE[section]} ({section}), which cannot be solved")
    if section in SETTINGS:
        SETTINGS[section](statement, text.split())
    elif section in TABLES and len(text.split()) > 1:
        TABLES[section](statement, split(text))
    elif section != "ENDATA":
        raise Fault(f'"{text.split()[0]}" is not a known section')
