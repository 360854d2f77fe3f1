"""A gearbox's list of parts to buy, as CSV. It holds no text of the user's."""

import csv

from gearforge.io.formats import LIST_TO_BUY
from gearforge.io.job import Job


def write_list_to_buy(job: Job) -> None:
    """With a byte order mark, by which a spreadsheet knows the encoding."""
    with job.design_file("buy", LIST_TO_BUY).open("w", encoding="utf-8-sig", newline="") as file:
        table = csv.DictWriter(file, ["count", "name", "order"])
        table.writeheader()
        table.writerows(job.report["gearbox"]["buy"])
