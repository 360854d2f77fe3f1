"""The report as a file."""

import json

from gearforge.report.types import Report


def report_bytes(report: Report) -> bytes:
    """Strict JSON in UTF-8."""
    return (json.dumps(report, indent=2, allow_nan=False, ensure_ascii=False) + "\n").encode()
