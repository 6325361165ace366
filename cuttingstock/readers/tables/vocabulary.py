"""What people and programs write in cut lists, in English, German, French and Spanish.

Everything here is data. Words are in lower case, without accents or punctuation.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass


def _words(text: str) -> frozenset[str]:
    return frozenset(" ".join(word.split()) for word in text.split(","))


# The role of a column, and the headers that announce it.
_HEADERS = {
    "raw_length": """length raw, raw length, rough length, cut length, cutting length, length cut,
        cut len, cut size, saw length, lange roh, rohlange, zuschnittlange, zuschnittslange,
        schnittlange, sagelange, zuschnitt, longueur debit, longueur de debit, longueur brute,
        longueur de coupe, longitud cruda, longitud bruta, longitud de corte, largo de corte""",
    "length": """length, lengths, len, lgth, lg, part length, piece length, unit length,
        item length, length each, finished length, final length, length of each bar,
        lange, langen, einzellange, fertiglange, teilelange, longueur, longueurs, long,
        longueur capable, longueur finie, longueur unitaire, longueur developpee,
        longitud, largo, longitud unitaria""",
    "bar_length": """bar length, stock length, stablange, stangenlange, lagerlange, restlange,
        longueur de barre, longueur barre, longitud de barra, longitud de la barra""",
    "short_length": "l",
    "total_quantity": """total no, total number, total no of bars, total number of bars,
        total bars, total qty, total quantity, qty total, quantity total, total pcs, total pieces,
        gesamtanzahl, anzahl gesamt, gesamtmenge, gesamtstuckzahl, stuck gesamt, nombre total,
        quantite totale, qte totale, cantidad total, numero total, n total""",
    "quantity": """quantity, quantities, qty, qnty, quant, count, pcs, no off, number off,
        no of pieces, number of pieces, no of bars, number of bars, no req, no required, qty req,
        qty required, quantity required, demand, copies, on hand, in stock,
        anzahl, anz, stuck, stuckzahl, stk, stck, menge, bestand, quantite, qte, nb, nbre,
        nombre de pieces, nb pieces, cantidad, cant, ctd, cdad, uds, numero de piezas""",
    "loose_quantity": "pieces, amount, required, needed, q, piezas, unidades",
    "members": """no of members, number of members, no of mbrs, no mbrs, members,
        anzahl bauteile, nombre d elements, numero de elementos""",
    "each": """no of bars in each, number of bars in each, no in each, bars in each,
        bars per member, no per member, anzahl je bauteil, nombre par element,
        barras por elemento""",
    "total": "total, gesamt",
    "max_quantity": """max quantity, maximum quantity, max qty, qty max, quantity max, max,
        max anzahl, hochstmenge, quantite max, quantite maximale, cantidad maxima""",
    "name": """name, label, part, part name, piece, piece name, item name, designation, component,
        bezeichnung, teil, teilename, nom, libelle, denominacion, pieza""",
    "nombre": "nombre",  # a name in Spanish and a count in French: its cells decide
    "description": "description, desc, beschreibung, benennung, descripcion",
    "mark": """mark, bar mark, piece mark, part mark, part no, part number, part pos, ref,
        reference, tag, id, teilenummer, repere, marca, referencia, etiqueta""",
    "item_number": """item no, item number, pos nr, no article, n article, n de elemento,
        no de elemento""",
    "item": "item, pos, position, posicion, no, nr, n, number, num, numero, line, row, index",
    "member": "member, bauteil, element, elemento",
    "material": """material, material name, species, wood, timber, materialname, werkstoff,
        holzart, matiere, materiau, nom de la matiere, essence, nombre del material""",
    "material_type": "material type, materialtyp, type de matiere, tipo de material",
    "profile": """profile, section, cross section, size, section size, stock size, type and size,
        type size, bar size, bar type, profil, querschnitt, profile type, perfil, seccion""",
    "type": "type, typ, tipo, stock, lumber, board, shape",  # the profile, if its cells look so
    "grade": """grade, steel grade, quality, alloy, gute, stahlgute, stahlsorte, qualitat,
        nuance, qualite, calidad, grado""",
    "diameter": "diameter, dia, bar dia, bar diameter, ø, durchmesser, diametre, diametro",
    "raw_width": "width raw, raw width, breite roh, rohbreite, largeur debit, ancho crudo",
    "raw_thickness": """thickness raw, raw thickness, dicke roh, rohdicke, epaisseur debit,
        espesor crudo""",
    "width": "width, breite, largeur, largeur capable, ancho, anchura",
    "height": "height, depth, hohe, hauteur, alto, altura",
    "thickness": "thickness, thk, dicke, starke, epaisseur, epaisseur capable, espesor, grosor",
    "unit": "unit, units, length unit, uom, einheit, unite, unidad",
    "enabled": "enabled, active, include, aktiv, actif, activo",
    "cost": """cost, price, unit cost, unit price, price each, cost each, price per bar,
        cost per bar, preis, kosten, einzelpreis, stuckpreis, prix, cout, prix unitaire,
        precio, coste, costo, precio unitario""",
    "offcut": "offcut, remnant, reststuck, rest, chute, retal",
    "weight": """weight, unit weight, total weight, mass, gewicht, poids, masse, peso""",
    "other": """total length, length total, gesamtlange, longueur totale, longitud total, angle,
        angle1, angle2, angle 1, angle 2, winkel, angulo, shape code, note, notes, comment""",
}
ROLES = {word: role for role, words in _HEADERS.items() for word in _words(words)}
MEASURED_ROLES = ("raw_length", "length", "bar_length", "short_length")
SECTION_ROLES = ("diameter", "raw_width", "raw_thickness", "width", "height", "thickness")
# As in "L, W, T" and "L, B, H". Beside a column A, letters are the legs of a bent bar instead.
SECTION_LETTERS = {"w": "width", "b": "width", "h": "height", "t": "thickness", "d": "thickness"}
FIRST_LEG = "a"

# Words after a header that add nothing to it, as in "Qty (pcs)" and "Price EUR".
HEADER_SUFFIXES = _words("pcs, ea, stk, stuck, eur, usd, gbp, chf, kg, lb, lbs")
UNIT_LINKS = _words("in, en")  # "Länge in mm"
UNIT_NOTE = re.compile(
    r"\b(?:units?|dimensions|lengths|measurements|einheit|masse|langen|unites?|cotes|longueurs"
    r"|unidad|unidades|medidas|cotas)(?: are)?(?: in| en)? (\w+)$"
)

YES = _words("true, yes, y, 1, x, on, wahr, ja, j, vrai, oui, verdadero, si")
NO = _words("false, no, n, 0, off, falsch, nein, faux, non, falso")
UNLIMITED = _words("unlimited, unbegrenzt, illimite, ilimitado")
COUNT_WORDS = re.compile(
    r"^[x×] ?| ?(?:[x×]|pcs?|pieces?|pièces?|ea|off|nos?|stk|st|stück|uds?|piezas?)\.?$", re.I
)
CURRENCY = re.compile(r"[$€£]|\b(?:eur|usd|gbp|chf)\b|[.,]-$", re.IGNORECASE)

_TOTAL = (
    "(?:(?:sub|grand|sous) ?)?totals?|totaux|(?:sub)?totales|total general|sum|sumas?|somme"
    "|(?:zwischen|gesamt|end)?summen?|gesamt|insgesamt|(?:teil|gesamt)?ergebnis"
    "|(?:carried|brought) forward|ubertrag|a reporter|suma y sigue|\N{GREEK SMALL LETTER SIGMA}"
)
TOTAL = re.compile(_TOTAL)
MENTIONS_TOTAL = re.compile(rf"\b(?:{_TOTAL}|gesamt\w+)\b")
STOCK_SHEETS = _words("stock, stocks, rack, offcuts, leftovers, bars, lager, reste, chutes")
# Headings that start a list of the other kind further down the same sheet.
STOCK_HEADINGS = _words(
    """stock, stocks, stock list, stock lengths, stock bars, available stock, in stock, offcuts,
    leftovers, lager, lagerbestand, bestand, reste, reststucke, chutes, existencias, retales"""
)
PIECE_HEADINGS = _words(
    """pieces, parts, cuts, cut list, cutting list, required parts, required pieces,
    teile, zuschnitte, zuschnittliste, stuckliste, debits, liste de debit, piezas, cortes"""
)


@dataclass(frozen=True)
class Layout:
    """How a kind of list is told from others, and where it keeps each field.

    A list has the layout if it has a column for each role in `needs` and none in `lacks`, and if
    most cells of the column `shows[0]` match `shows[1]`. `name` and `quantity` list roles by
    preference; "a*b" multiplies two columns. The `material` columns that exist are joined.
    """

    title: str
    needs: tuple[str, ...] = ()
    lacks: tuple[str, ...] = ()
    shows: tuple[str, re.Pattern[str]] | None = None
    name: tuple[str, ...] = ("name", "description", "mark", "item_number", "item", "member")
    quantity: tuple[str, ...] = ("total_quantity", "quantity", "loose_quantity")
    material: tuple[str, ...] = ("profile", "material", "material_type", "grade")
    kind: str | None = None  # the column that tells bars from sheets and hardware
    lists_plates: bool = False  # a row without a length is then no mistake


BAR_KINDS = re.compile(r"dimensional|bar\b|stange|kantholz|barre|liston|barra")
OTHER_KINDS = re.compile(
    r"solid wood|sheet good|edge|hardware|accessor|veneer|undefined|unknown|none"
    r"|massivholz|platte|kante|zubehor|beschlag|furnier|nicht |undefiniert|unbekannt"
    r"|bois massif|panneau|chant|accessoire|quincaillerie|placage|non defini|indefini"
    r"|madera maciza|tablero|.*canto|accesorio|herraje|chapa|no definido|indefinido|sin definir"
)
_ANY_KIND = re.compile(f"{BAR_KINDS.pattern}|{OTHER_KINDS.pattern}")
_SERIES = r"(?:[rsc]hs|hss|ipe|ipn|he[abm]|up[en]|u[bc]|pfc)"
PROFILE = re.compile(
    r"(?:(?:square|rect\w*|round|steel) )?"
    r"(?:tube|tubing|pipe|angle|channel|flat|round|\w*rohr|winkel|flach\w*|corniere|tubo)\b.*\d"
    rf"|{_SERIES} ?\d"
    r"|(?:[lctuw] ?)?\d[\d ]*x ?\d"
)
CROSS_SECTION = re.compile(rf"{_SERIES} ?\d+(?: ?x ?\d+)*|\d+(?: ?x ?\d+)+")
_BY_MARK = ("mark", "name", "description", "item_number", "item", "member")
_WELDMENT_NAME = ("name", "mark", "item_number", "item")
_WELDMENT_MATERIAL = ("description", "material", "grade")

# The first layout that fits is used.
LAYOUTS = (
    Layout(
        "an OpenCutList export",
        needs=("material_type",),
        shows=("material_type", _ANY_KIND),
        material=("material",),
        kind="material_type",
    ),
    Layout(
        "a bar schedule",
        needs=("members", "each"),
        name=_BY_MARK,
        quantity=("total_quantity", "total", "members*each"),
    ),
    Layout(
        "a bar schedule",
        needs=("members", "quantity"),
        name=_BY_MARK,
        quantity=("total_quantity", "total", "members*quantity"),
    ),
    Layout("a steel list", needs=("profile", "mark"), name=_BY_MARK),
    Layout(
        "a weldment list",
        needs=("item_number", "description"),
        lacks=("profile",),
        name=_WELDMENT_NAME,
        material=_WELDMENT_MATERIAL,
        lists_plates=True,
    ),
    Layout(
        "a weldment list",
        needs=("description",),
        lacks=("profile",),
        shows=("description", PROFILE),
        name=_WELDMENT_NAME,
        material=_WELDMENT_MATERIAL,
        lists_plates=True,
    ),
    Layout("a list"),
)

_RACK_HEADER = re.compile(
    r"name,length \(\w+\),quantity,cost,material,offcut(?:,trim_start,trim_end)?"
)


def is_rack_header(cells: Sequence[str]) -> bool:
    """Whether these are the headers of a rack file, as `--leftovers` writes it."""
    return _RACK_HEADER.fullmatch(",".join(cells)) is not None


# optiCutter: the first cell of each row says what the others hold.
KEYED_SETTINGS = {"N": "name", "M": "material", "K": "kerf", "LT": "start", "RT": "end"} | {
    "MR": "min_offcut",
    "O": "objective",
}
KEYED_ROWS = {
    "S": ("stock", ("length", "quantity", "material", "cost", "priority")),
    "P": ("pieces", ("length", "quantity", "name", "material")),
}
KEYED_COMMENT = "@"
