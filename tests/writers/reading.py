"""The outputs, read back as text."""

import io
import os
import sys
from html.parser import HTMLParser

import openpyxl
import pytest

from cuttingstock.writers import render
from cuttingstock.writers.terminal import print_plan
from tests.writers import plans


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.words = [], set(), []
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes.update(name for name, _ in attrs)

    def handle_data(self, data):
        if self.lasttag != "style":
            self.words += data.split()


def text_of(plan, suffix):
    content = render(plan, suffix)
    if suffix == ".xlsx":
        book = openpyxl.load_workbook(io.BytesIO(content))
        return " ".join(str(cell) for sheet in book for row in sheet.values for cell in row)
    return " ".join(plans.pdf_pages(content) if suffix == ".pdf" else Page(content.decode()).words)


def shown(plan, columns=80, encoding="utf-8"):
    output = io.TextIOWrapper(io.BytesIO(), encoding, newline="")
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(os.environ, "COLUMNS", str(columns))
        patch.setattr(sys, "stdout", output)
        print_plan(plan)
    return output.buffer.getvalue().decode(encoding)


def words(plan):
    return " ".join(shown(plan).split())
