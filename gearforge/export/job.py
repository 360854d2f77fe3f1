"""What a writer is given."""

from dataclasses import dataclass
from pathlib import Path

from gearforge.errors import Finding
from gearforge.part import Made
from gearforge.plan.plan import Plan
from gearforge.plan.report import Report


@dataclass(frozen=True)
class Job:
    """A built design on its way into files. The writers enter their files in `report`."""

    plan: Plan
    parts: list[Made]  # one for each recipe
    report: Report
    stage: Path

    def part_file(self, index: int, suffix: str) -> Path:
        """Where to write one part in one format."""
        name = f"{self.plan.stem(index)}.{suffix}"
        for member, entry in zip(self.plan.members, self.report["gears"], strict=True):
            if member.index == index:
                entry.setdefault("files", {})[suffix] = name
        return self.stage / name

    def design_file(self, key: str, ending: str) -> Path:
        """Where to write a file that holds the whole design. It is entered under the report's own `files`."""
        name = self.report.setdefault("files", {})[key] = self.plan.name + ending
        return self.stage / name

    def warn(self, code: str, message: str) -> None:
        """Adds a warning about the files to the report."""
        self.report["warnings"].append(vars(Finding(code, message)))
