"""Time the reading of a small and a ten times larger job, in each trade format.

    scripts/benchmark trades [--parts 5000] [--repeats 5]

Each reading is the first of a fresh process, as a command's is.
"""

import argparse
import math
import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[1]
TIMED_READ = """
import glob, sys, time
import cuttingstock
names = sorted(glob.glob(sys.argv[1]))
start = time.perf_counter()
order = cuttingstock.load(*names, stock=["12m"], kerf="3mm", mitres=True)
print(time.perf_counter() - start, len(order.pieces))
"""
SECTIONS = (("IPE200", "I", 200, 100), ("UPN160", "U", 160, 65), ("SHS80x80x4", "M", 80, 80))
INPUTS = {
    "DSTV folder": "parts",
    "DSTV zip": "parts.zip",
    "DSTV files": "parts/*.nc1",
    "BVBS": "job.abs",
    "KISS": "job.kss",
}


def dstv_part(mark: str, rng: random.Random) -> str:
    """A part with three outlines and eight holes. One in four has a mitre."""
    profile, code, height, width = rng.choice(SECTIONS)
    length, angle = rng.randint(50_000, 900_000) / 100, rng.choice([0, 0, 0, rng.randint(5, 45)])
    short = length - height * math.tan(math.radians(angle))
    header = ["Halle Süd", "1", "1", mark, "S355", rng.randint(1, 8), profile, code, length]
    header += [height, width, 8, 5, 10, 20, 0.7, 0, angle, 0, 0, "-", "-", "-", "-"]
    lines = ["ST", *(f"  {field}" for field in header)]
    faces = (("v", length, short, height), ("o", short, short, width), ("u", length, length, width))
    for face, bottom, top, across in faces:
        corners = ((0, 0), (bottom, 0), (top, across), (0, across), (0, 0))
        lines += ["AK", *(f"  {face} {x:10.2f}u {y:10.2f}       0.00" for x, y in corners)]
    lines += ["BO", *(f"  v {40 + 30 * hole:10.2f}u      40.00      18.00" for hole in range(8))]
    return "\r\n".join([*lines, "EN", ""])


def write_job(folder: Path, parts: int) -> None:
    rng = random.Random(1)
    (folder / "parts").mkdir(parents=True)
    bars, details = [], ["KISS,1.0,Benchmark", "H,1,Hall,,01/01/26,08:00,F"]
    for number in range(1, parts + 1):
        mark, length, count = f"B{number}", rng.randint(500, 9000), rng.randint(1, 40)
        (folder / "parts" / f"{mark}.nc1").write_bytes(dstv_part(mark, rng).encode("cp1252"))
        record = f"BF2D@Hj1@r1@p{number}@l{length}@n{count}@d12@gB500B@Gl{length}@w0@C"
        bars.append(f"{record}{96 - sum(record.encode()) % 32}@")
        details.append(f"D,1,0,{mark},{mark},{count},W,8X18,A992,{length * 25.4 / 16:.2f},,BEAM")
    (folder / "job.abs").write_text("\n".join(bars))
    (folder / "job.kss").write_text("\n".join(details))
    shutil.make_archive(str(folder / "parts"), "zip", folder / "parts")


def time_read(pattern: Path, parts: int) -> float:
    command = [sys.executable, "-c", TIMED_READ, str(pattern)]
    seconds, rows = subprocess.check_output(command, cwd=ROOT, text=True).split()
    if int(rows) != parts:
        sys.exit(f"{pattern.name}: read {rows} parts of {parts}")
    return float(seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--parts", type=int, default=5000, help="of the larger job")
    parser.add_argument("--repeats", type=int, default=5, help="the fastest of these counts")
    arguments = parser.parse_args()
    sizes = (max(1, arguments.parts // 10), arguments.parts)
    print(f"{'parts':12}{sizes[0]:9,}{sizes[1]:9,}{'ratio':>7}")
    with tempfile.TemporaryDirectory() as folder:
        jobs = {Path(folder, "small"): sizes[0], Path(folder, "large"): sizes[1]}
        for job, parts in jobs.items():
            write_job(job, parts)
        for title, name in INPUTS.items():
            turns = [
                [time_read(job / name, parts) for job, parts in jobs.items()]
                for _ in range(arguments.repeats)
            ]
            small, large = map(min, zip(*turns, strict=True))
            print(f"{title:12}{small:8.3f}s{large:8.3f}s{large / small:7.1f}")


if __name__ == "__main__":
    main()
