"""STEP files of the parts and of their assembly: AP214 in mm, with names and colours."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from OCP.BRepBuilderAPI import BRepBuilderAPI_Copy
from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.Interface import Interface_Static
from OCP.Message import Message
from OCP.Standard import Standard_Failure
from OCP.STEPCAFControl import STEPCAFControl_Controller, STEPCAFControl_Writer
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDocStd import TDocStd_Document
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_DocumentTool

from gearforge.core.errors import BuildError
from gearforge.io.colours import Colour, colour
from gearforge.io.job import Job
from gearforge.io.step_text import finished
from gearforge.solid.kernel import Shape, transform

# The kernel keeps these for the whole process, and other code, CadQuery's exporters included, changes them.
_SETTINGS = {
    "xstep.cascade.unit": "MM",
    "write.step.unit": "MM",
    "write.step.schema": "AP214IS",
    "write.step.assembly": "Auto",
    "write.step.nonmanifold": "Off",
    "write.surfacecurve.mode": "On",
    "write.precision.mode": "Average",
    "write.stepcaf.subshapes.name": "Off",
}


@contextmanager
def _own_settings() -> Iterator[None]:
    """The kernel silent and with our settings, and afterwards as it was."""
    STEPCAFControl_Controller.Init_s()  # declares the settings
    messenger = Message.DefaultMessenger_s()
    printers, before = list(messenger.Printers()), {key: Interface_Static.CVal_s(key) for key in _SETTINGS}
    try:
        for printer in printers:
            messenger.RemovePrinter(printer)
        for key, value in _SETTINGS.items():
            Interface_Static.SetCVal_s(key, value)
        yield
    finally:
        for key, value in before.items():
            Interface_Static.SetCVal_s(key, value)
        for printer in printers:
            messenger.AddPrinter(printer)


class _Document:
    """The content of one file. The kernel does not escape names, so it is given numbered stand-ins for them."""

    def __init__(self) -> None:
        self._document = TDocStd_Document(TCollection_ExtendedString("XmlOcaf"))
        XCAFDoc_DocumentTool.SetLengthUnit_s(self._document, 0.001)
        self._shapes = XCAFDoc_DocumentTool.ShapeTool_s(self._document.Main())
        self._names: list[str] = []
        self._colours: list[Colour] = []

    def _named(self, label: Shape, name: str) -> Shape:
        TDataStd_Name.Set_s(label, TCollection_ExtendedString(f"name:{len(self._names)}"))
        self._names.append(name)
        return label

    def add_part(self, job: Job, index: int) -> Shape:
        # The kernel's writer adds curves to the edges of flat faces each time, so it is given a copy of those.
        shape = BRepBuilderAPI_Copy(job.parts[index].file_shape, False).Shape()
        label = self._named(self._shapes.AddShape(shape, False), job.stem(index))
        self._colours.append(colour(index, job.parts[index].part))
        return label

    def add_assembly(self, job: Job) -> None:
        assembly = self._named(self._shapes.NewShape(), job.plan.name)
        parts = [self.add_part(job, index) for index in range(len(job.parts))]
        for member in job.members:
            location = TopLoc_Location(transform(job.plan.placement(member)))
            self._named(self._shapes.AddComponent(assembly, parts[job.index(member)], location), member.name)
        self._shapes.UpdateAssemblies()

    def save(self, path: Path) -> None:
        """The kernel writes to memory and Python to the disk, which reports every failure and takes every path."""
        writer, stream = STEPCAFControl_Writer(), io.BytesIO()
        try:
            done = writer.Transfer(self._document) and writer.WriteStream(stream)
        except Standard_Failure as error:
            raise BuildError(f"The CAD kernel failed on {path.name}: {error}") from error
        if done != IFSelect_ReturnStatus.IFSelect_RetDone:
            raise BuildError(f"The CAD kernel could not write {path.name}.")
        path.write_bytes(finished(stream.getvalue(), path.name, self._names, self._colours))


def write(job: Job) -> None:
    with _own_settings():
        for index in range(len(job.printed)):
            document = _Document()
            document.add_part(job, index)
            document.save(job.part_file(index, "step"))
        if len(job.members) > 1:
            document = _Document()
            document.add_assembly(job)
            document.save(job.design_file("step", "-assembly.step"))
