import json
import re
from dataclasses import dataclass
from html import unescape

import pytest

from gearforge import build


@dataclass
class Page:
    """A page's text, read without a browser."""

    html: str

    @property
    def figures(self):
        """By title; of two with the same title, the first."""
        found = re.findall(r'<h3>(.*?)</h3>.*?<script type="application/json">(.*?)</script>', self.html, re.DOTALL)
        return {unescape(title): json.loads(text) for title, text in reversed(found)}

    def trace(self, title, name):
        return next(trace for trace in self.figures[title]["data"] if trace.get("name") == name)

    def rows(self, label):
        """The cells of each table row that has this label."""
        rows = re.findall(r'<tr><th scope="row">(.*?)</th>(.*?)</tr>', self.html)
        cells = (
            re.findall(r'<td(?! class="(?:symbol|unit))[^>]*>(.*?)</td>', row)
            for name, row in rows
            if unescape(name) == label
        )
        return [[unescape(re.sub("<.*?>", " ", cell)).strip() for cell in row] for row in cells]


@pytest.fixture(scope="session")
def read_page():
    return lambda path: Page(path.read_text("utf-8").partition("</main>")[0])


@pytest.fixture
def sheet(tmp_path, read_page):
    """Builds a design, and gives its page and its report."""

    def sheet(design):
        result = build(design)
        result.export(tmp_path, ["html"])
        return read_page(tmp_path / result.report["files"]["html"]), result.report

    return sheet
