"""A workshop drawing of each gear. One sheet of marks is laid out, and then written as PDF and as DXF."""

from threading import Lock

from gearforge.io.drawing.dxf import dxf_bytes
from gearforge.io.drawing.lettering import lacking
from gearforge.io.drawing.marks import Text
from gearforge.io.drawing.pdf import pdf_bytes
from gearforge.io.drawing.sheet import sheet_of
from gearforge.io.drawing.subject import subject_of
from gearforge.io.formats import DRAWING
from gearforge.io.job import Job

_SETTINGS = Lock()  # both libraries keep theirs for the whole process, and a Dask worker may have several threads


def write(job: Job) -> None:
    missing: set[str] = set()
    for index in range(len(job.gears)):
        sheet = sheet_of(subject_of(job, index))
        missing.update(*(lacking(mark.text) for mark in sheet.marks if isinstance(mark, Text)))
        with _SETTINGS:
            files = {"pdf": pdf_bytes(sheet), "dxf": dxf_bytes(sheet)}
        for suffix, content in files.items():
            job.enter(index, f"drawing_{suffix}", name := f"{job.stem(index)}{DRAWING}.{suffix}")
            (job.stage / name).write_bytes(content)
    if missing:
        job.warn(
            "drawing-font",
            f"The PDF drawing's font lacks {' '.join(sorted(missing))}, and shows a question mark for each. "
            "The DXF drawing has them. For the PDF, use a name in Latin, Greek or Cyrillic letters.",
        )
