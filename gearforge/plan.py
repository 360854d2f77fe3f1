"""A plan: all that is known of a design before anything is built."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from gearforge.advice.capacity import Offer
from gearforge.analysis.inspection import Inspection
from gearforge.analysis.misalignment import marking_of
from gearforge.analysis.rating.along_path import along_path
from gearforge.analysis.rating.drive import drive_of
from gearforge.analysis.rating.rating import Rating
from gearforge.analysis.tooth_contact import Marking
from gearforge.core.arrays import Array
from gearforge.core.errors import Finding
from gearforge.core.filenames import file_stem
from gearforge.core.poses import Pose, enlarged
from gearforge.design.design import Design
from gearforge.gearset.gearset import Gearset, Member, Mesh
from gearforge.parts.part import Part, Toothing

if TYPE_CHECKING:
    from gearforge.report.stand_types import StandEntry


@dataclass(frozen=True, eq=False)
class Plan:
    design: Design  # with every default filled in
    gearset: Gearset
    warnings: Sequence[Finding]
    inspection: Mapping[Toothing, Inspection]
    markings: Mapping[Mesh, Marking | None]  # of the different meshes, where a contact analysis was asked for
    rating: Rating | None
    offers: Sequence[Offer]
    stand: "StandEntry | None" = None  # that its gears are tested on

    @property
    def name(self) -> str:
        """The design's, made safe as a file name."""
        return file_stem(self.design.name or "")

    @property
    def has_stages(self) -> bool:
        """Whether its meshes belong to stages that are known by their numbers."""
        return bool(self.gearset.meshes and self.design.stage_title(0))

    def placement(self, member: Member) -> Pose:
        """What takes a member's file into the assembly, which allows for shrinkage as the files do."""
        return enlarged(member.placement, self.design.enlargement)

    def stem(self, part: Part) -> str:
        """The name of a part's files, without their suffix."""
        return self.name if len(self.gearset.all_parts) == 1 else f"{self.name}-{part.name.replace(' ', '-')}"

    def marking(self, mesh: Mesh) -> Marking | None:
        """The contact of one of the different meshes; without errors of assembly, if none were given."""
        return (
            self.markings[mesh] if mesh in self.markings else marking_of(self.gearset.stages[mesh.stage].design, mesh)
        )

    def along_path(self, mesh: Mesh) -> dict[str, Array]:
        """Sliding, curvature and, under a load, speed and heat along a mesh's path of contact."""
        drive, service = (self.rating.drive, self.rating.service) if self.rating else (drive_of(self.gearset), None)
        return along_path(drive, drive.meshes[self.gearset.distinct_number(mesh)], service)
