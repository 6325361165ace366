"""Small trade files, written as exporters do."""

import io
import zipfile

from cuttingstock import read


def dstv(mark="B1", length=2000, *, web=(0, 0), flange=(0, 0), outline=None, **given):
    """The angles have DSTV's signs. `outline` has the corners of each face."""
    header = {"order": "J1", "drawing": "D1", "phase": 1, "mark": mark, "grade": "S355"}
    header |= {"quantity": 2, "profile": "IPE200", "code": "I", "length": length}
    header |= {"height": 200, "width": 100, "tf": 8.5, "tw": 5.6, "r": 12, "kg": 0, "paint": 0.7}
    lines = [*(header | given).values(), *web, *flange, "-", "-", "-", "-"]
    text = "ST\n** a comment\n" + "".join(f"  {line}\n" for line in lines)
    for face, corners in (outline or {}).items():
        first, *rest = (f"{x:.2f}u {y:.2f} 0.00\n" for x, y in [*corners, corners[0]])
        text += f"AK\n  {face} {first}" + "".join(f"    {point}" for point in rest)
    return text + "BO\n  v 40.00u 50.00 18.00\nEN\n"


def bvbs(header="p1@l1000@n10@d12@gB500B", kind="BF2D", shape="", drawing="D1"):
    record = f"{kind}@HjSüd@r{drawing}@{header}@{shape}C"
    return f"{record}{96 - sum(record.encode('cp1252')) % 32}@\n"


def kiss(*details, metric="F"):
    """A detail is "assembly,mark,quantity,shape,size,grade,length"."""
    lines = [f'D,1,0,{detail},PAINT,BEAM 6" LG' for detail in details]
    return "\n".join(["KISS,1.1,Test", f"H,7,Hall,,01/02/26,08:00,{metric}", "*", *lines, ""])


def zipped(files, method=zipfile.ZIP_DEFLATED):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", method) as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return content.getvalue()


def uploaded(files, **keywords):
    pairs = [(name, t if isinstance(t, bytes) else t.encode()) for name, t in files.items()]
    return read(*pairs, **{"stock": ["12m"], "kerf": "3mm"} | keywords)


def rows(reading):
    return [(p.name, float(p.length), p.quantity, p.material) for p in reading.settled().pieces]
