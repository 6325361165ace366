"""Folders, zips, links and uploads: many files as one order."""

import io
import os
import random
import zipfile
from pathlib import Path

import pytest

from cuttingstock import Order, OrderError, load, read
from cuttingstock.cli import main
from cuttingstock.readers import linked_files, with_flags
from cuttingstock.values.limits import MAX_FILE_BYTES, MAX_JOB_BYTES, MAX_LINKED_FILES
from tests.readers.test_hostile_input import is_read, mutated
from tests.readers.trades.samples import bvbs, dstv, kiss, rows, uploaded, zipped
from tests.systems import posix_only

JOB = {f"B{n}.nc1": dstv(f"B{n}", 1000 + n) for n in range(1, MAX_LINKED_FILES + 6)}
CLUTTER = {"B1.pdf": "%PDF", "._B1.nc1": "\0", "__MACOSX/B2.nc1": "\0"}


def save_job(desk, files):
    for name, text in files.items():
        (desk.folder / "job" / name).parent.mkdir(parents=True, exist_ok=True)
        desk.save(f"job/{name}", text)
    return desk.folder / "job"


def answered(files, number):
    (question,) = uploaded(files).questions
    return rows(uploaded(files, **with_flags({}, question.answers[number].flags)))


def test_a_folder_a_zip_the_files_and_links_to_them_are_one_order(desk):
    folder = save_job(desk, JOB | CLUTTER)
    archive = desk.save("job.ZIP", zipped(CLUTTER | dict(reversed(JOB.items()))))
    orders = [
        load(*inputs, stock=["6000"])
        for inputs in ([folder], [archive], [folder / name for name in JOB])
    ]
    for link in ("job", "job/", "{file: job.ZIP}", [f"job/{name}" for name in JOB]):
        orders.append(desk.load("o.yaml", f"stock: 6000\npieces: {link}"))
    for order in orders:
        assert [(p.name, p.length) for p in order.pieces] == [
            (f"B{n}", 1000 + n) for n in range(1, len(JOB) + 1)
        ]


@posix_only
def test_subfolders_are_read_once_and_other_files_are_counted(desk):
    folder = save_job(desk, {"beams/B1.nc": dstv(), "rebar.abs": bvbs(), "more.zip": "PK"})
    (folder / "beams" / "loop").symlink_to(folder)
    reading = read(folder)
    assert [row[0] for row in rows(reading)] == ["B1", "1"]
    assert reading.notices[0].endswith("files of other kinds are not read: 1 .zip")


def test_the_working_folder_can_be_the_job(desk, monkeypatch):
    monkeypatch.chdir(save_job(desk, {"B1.nc": dstv(web=(0, 85.5))}))
    assert read(".").order.notes[0].endswith("B1 (web 0° and 85.5°).")


@posix_only
def test_one_broken_part_stops_the_order_until_it_is_omitted(desk):
    folder = save_job(desk, JOB | {"B7.nc1": ""})
    with pytest.raises(OrderError, match=r"B7\.nc1: is empty"):
        read(folder)
    reading = read(folder, omit=["b7.nc1", "B1", "B99"])
    assert len(reading.order.pieces) == len(JOB) - 2
    assert sorted(each.name for each in reading.left_out) == ["B1", "B7.nc1"]
    assert sum("names no part" in notice for notice in reading.notices) == 1
    os.mkfifo(folder / "pipe.nc")
    with pytest.raises(OrderError, match=r"pipe\.nc: is not a file"):
        read(folder, omit="B7.nc1")


def test_no_output_overwrites_a_part(desk, capsys):
    folder = save_job(desk, JOB)
    order = desk.save("o.yaml", "stock: 6000\npieces: {file: job}")
    assert folder / "B3.nc1" in linked_files(order)
    for source in (folder, order):
        assert main(["plan", str(source), "--stock", "6000", "--cuts", f"{folder}/B3.nc1"]) == 2
        assert "it is an input" in capsys.readouterr().err


def test_an_upload_touches_no_file(monkeypatch):
    uploaded(JOB), uploaded({"j.zip": zipped(JOB)})  # imports what it needs
    with monkeypatch.context() as patch:
        for module, name in ((os, "stat"), (os, "scandir"), (Path, "open"), (io, "open")):
            patch.setattr(module, name, None)
        assert rows(uploaded({"j.zip": zipped(JOB)})) == rows(uploaded(JOB))
        for link in ("job", "job/", "B1.nc1", "{file: /tmp}"):
            with pytest.raises(OrderError):
                uploaded({"o.yaml": f"stock: 6000\npieces: {link}"})


@pytest.mark.parametrize("text", [dstv(), bvbs(), kiss("A,A,1,W,8X18,A992,254")])
def test_standard_input_is_known_by_its_content(text):
    assert len(rows(uploaded({"stdin": text}))) == 1


def test_a_copy_of_a_part_is_a_question():
    files = {"B1.nc1": dstv(), "again.nc1": dstv()}
    assert [answered(files, n) for n in (0, 1)] == [
        [("B1", 2000, q, "IPE200 S355")] for q in (2, 4)
    ]


def test_a_revision_of_a_part_is_a_question():
    files = {"B1.nc1": dstv(), "B1_b.nc1": dstv(length=2100)}
    assert "B1.nc1 (2 of 2000 mm) and B1_b.nc1 (2 of 2100 mm)" in uploaded(files).questions[0].text
    assert [[row[:2] for row in answered(files, n)] for n in range(3)] == [
        [("B1", 2100)],
        [("B1", 2000)],
        [("B1", 2000), ("B1_b", 2100)],
    ]


def test_a_whole_job_twice_is_one_question():
    files = {"j.zip": zipped(JOB | {f"old/{name}": text for name, text in JOB.items()})}
    assert answered(files, 0) == rows(uploaded(JOB))
    assert len(answered({"a.abs": bvbs(), "b.abs": bvbs()}, 0)) == 1


def test_the_same_mark_in_another_job_is_another_part():
    assert rows(uploaded({"a/B1.nc": dstv(), "b/B1.nc": dstv(order="J2")}))[0][2] == 4


def test_one_mark_in_every_file_gives_way_to_the_names_of_the_files():
    files = {f"P{n}.nc": dstv("P1", 1000 * n) for n in (1, 2, 3)}
    assert [row[0] for row in rows(uploaded(files))] == ["P1", "P2", "P3"]
    assert uploaded(files | {"copy.nc": files["P2.nc"]}).questions


def test_a_package_with_dstv_and_kiss_is_not_cut_twice():
    listed = kiss("A,b1,2,I,200,S355,2001", metric="T")
    files = {"j.zip": zipped({"B1.nc1": dstv(), "j.kss": listed})}
    lengths = [[row[1] for row in answered(files, n)] for n in range(3)]
    assert lengths == [[2000], [2001], [2000, 2001]]


def test_a_job_is_no_rack():
    with pytest.raises(OrderError, match="no stock"):
        uploaded({"B1.nc": dstv()}, stock=[("rack.abs", bvbs().encode())])


def test_a_zip_is_refused_by_its_stated_sizes():
    largest = b" " * MAX_FILE_BYTES
    many = {f"{n}.nc": largest for n in range(MAX_JOB_BYTES // MAX_FILE_BYTES + 1)}
    for files, message in ((many, "limit of 50 MB"), ({"a.nc": largest + b" "}, "limit of 20 MB")):
        with pytest.raises(OrderError, match=message):
            uploaded({"j.zip": zipped(files)})


def test_a_folder_or_a_zip_may_hold_only_so_many_files(desk, monkeypatch):
    monkeypatch.setattr("cuttingstock.readers.folders.MAX_JOB_FILES", len(JOB) - 1)
    for job in (save_job(desk, JOB), ("j.zip", zipped(JOB))):
        with pytest.raises(OrderError, match="holds more than 24 files"):
            read(job)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"ST", "j.zip: is not a zip file"),
        (zipped({"list.csv": "1200"}), "holds no DSTV"),
        (zipped(JOB, zipfile.ZIP_BZIP2), "B1.nc1: is not packed with Deflate"),
        (zipped(JOB, zipfile.ZIP_STORED).replace(b"  1007", b"  1008"), "B7.nc1: is damaged"),
    ],
    ids=range(4),
)
def test_a_bad_zip_says_what_is_wrong(content, message):
    with pytest.raises(OrderError, match=message):
        uploaded({"j.zip": content})


SEEDS = {
    "a.nc": dstv(web=(-45, 0), outline={"v": [(0, 0), (2000, 0), (2000, 200), (200, 200)]}),
    "b.nc": dstv(code="RO", flange=(0, 30), outline={"v": [(0, 0), (2000, 0), (1900, 628)]}),
    "a.abs": bvbs() + bvbs("p2@l900@n5@d8@t50") + bvbs("p3@l700@n1@d8", shape="Gl400@w90@l300@"),
    "a.kss": kiss("A,A,1,W,8X18,A992,254.00", "A,p,2,PL,1X2,A36,50.8", "B,r,2,ROD,1,A36,300"),
}


@pytest.mark.parametrize("name", SEEDS)
def test_a_damaged_file_gives_an_order_or_one_line(desk, name):
    rng = random.Random(name)
    texts = (mutated(SEEDS[name], rng) for _ in range(500))
    assert {is_read(desk, name, t, stock=["12m"], mitres=True) for t in texts} == {True, False}


def test_a_damaged_zip_gives_an_order_or_one_line():
    rng, content = random.Random(1), zipped({"a.nc": SEEDS["a.nc"], "ü/a.abs": SEEDS["a.abs"]})
    outcomes = set()
    for _ in range(1500):
        damaged = bytearray(content)
        for _ in range(rng.randint(1, 3)):
            damaged[rng.randrange(len(content))] = rng.choice([0, 1, 255, rng.randrange(256)])
        try:
            outcomes.add(isinstance(uploaded({"j.zip": bytes(damaged)}).order, Order))
        except OrderError as error:
            assert str(error).isprintable()
            outcomes.add(False)
    assert outcomes == {True, False}


@pytest.mark.parametrize("limit", ["LINES", "PARTS"])
def test_the_limits_of_a_job_count_all_its_files(limit, monkeypatch):
    monkeypatch.setattr(f"cuttingstock.readers.trades.jobs.MAX_JOB_{limit}", 3)
    with pytest.raises(OrderError, match=rf"^b\.abs.*over 3 {limit.lower()}"):
        uploaded({"a.abs": 2 * bvbs(), "b.abs": 2 * bvbs()})


def tubes(*walls, **more):
    section = {"profile": "RHS80", "code": "M", "height": 80, "width": 40} | more
    return {f"T{n}.nc": dstv(f"T{n}", tf=wall, tw=wall, **section) for n, wall in enumerate(walls)}


def test_one_name_for_two_walls_is_two_materials():
    thin, thick = "RHS80 (80x40x3) S355", "RHS80 (80x40x5) S355"
    assert [row[3] for row in rows(uploaded(tubes(3, 5, 3.01)))] == [thin, thick, thin]
    assert rows(uploaded(tubes(3, 5), omit="RHS80 (80x40x3)", stock=["RHS80=6m"]))[0][3] == thick
    assert len({row[3] for row in rows(uploaded(tubes(0, 3, 5)))}) == 3


def test_one_section_keeps_its_name_when_it_is_rounded_turned_or_has_no_wall():
    turned = {"U.nc": dstv("U", profile="RHS 80", code="M", height=40, width=80, tf=4.8, tw=4.8)}
    assert {row[3] for row in rows(uploaded(tubes(4.78, 4.8, 0) | turned))} == {"RHS80 S355"}


def test_the_files_of_a_job_share_a_code_page():
    texts = {"1.nc": dstv("1", grade="С345"), "2.nc": dstv("2", grade="С345", order="Склад угля")}
    files = {name: text.encode("cp1251") for name, text in texts.items()}
    files["3.nc"] = dstv("3", grade="С345").encode()
    for job in (files, {"j.zip": zipped(files)}):
        assert {row[3] for row in rows(uploaded(job))} == {"IPE200 С345"}
