"""What a writer is given."""

from dataclasses import dataclass
from pathlib import Path

from gearforge.building import CheckedPart
from gearforge.core.errors import Finding
from gearforge.gearset.gearset import Member
from gearforge.plan import Plan
from gearforge.report.types import Report, warning_entry


@dataclass(frozen=True)
class Job:
    """A built design on its way into files. The writers enter their files in `report`."""

    plan: Plan
    parts: list[CheckedPart]  # one for each of the gearset's parts, those that are bought last
    report: Report
    stage: Path

    @property
    def members(self) -> list[Member]:
        """The pieces of the assembly, in the order of the report's `parts`."""
        return self.plan.gearset.all_members

    @property
    def printed(self) -> list[CheckedPart]:
        """The `parts` that get files."""
        return [part for part in self.parts if not part.part.bought]

    @property
    def gears(self) -> list[CheckedPart]:
        """The `parts` that have teeth, which come first."""
        return [part for part in self.parts if part.part.toothings]

    def index(self, member: Member) -> int:
        """Which of the `parts` a member is a copy of."""
        return self.plan.gearset.part_number(member)

    def stem(self, index: int) -> str:
        """The name of a part's files, without their suffix."""
        return self.plan.stem(self.parts[index].part)

    def enter_member(self, number: int, key: str, name: str) -> None:
        """Enters a file in the report for one of the `members`, and for every gear on it."""
        entry = self.report["parts"][number]
        entry.setdefault("files", {})[key] = name
        for gear in entry["gears"]:
            self.report["gears"][gear].setdefault("files", {})[key] = name

    def enter(self, index: int, key: str, name: str) -> None:
        """The same for every copy of a part."""
        for number, member in enumerate(self.members):
            if self.index(member) == index:
                self.enter_member(number, key, name)

    def part_file(self, index: int, suffix: str) -> Path:
        """Where to write one part in one format."""
        self.enter(index, suffix, name := f"{self.stem(index)}.{suffix}")
        return self.stage / name

    def design_file(self, key: str, ending: str) -> Path:
        """Where to write a file that holds the whole design. It is entered under the report's own `files`."""
        name = self.report.setdefault("files", {})[key] = self.plan.name + ending
        return self.stage / name

    def warn(self, code: str, message: str) -> None:
        """Adds a warning about the files to the report."""
        self.report["warnings"].append(warning_entry(Finding(code, message)))
