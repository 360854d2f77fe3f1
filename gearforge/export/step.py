"""STEP files of the parts."""

from OCP.IFSelect import IFSelect_ReturnStatus
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Gravity
from OCP.STEPControl import STEPControl_StepModelType, STEPControl_Writer

from gearforge.errors import BuildError
from gearforge.export.job import Job


def write(job: Job) -> None:
    for printer in Message.DefaultMessenger_s().Printers():
        printer.SetTraceLevel(Message_Gravity.Message_Fail)
    for index, part in enumerate(job.parts):
        writer, path = STEPControl_Writer(), job.part_file(index, "step")
        Interface_Static.SetCVal_s("write.step.unit", "MM")
        writer.Transfer(part.shape, STEPControl_StepModelType.STEPControl_AsIs)
        if writer.Write(str(path)) != IFSelect_ReturnStatus.IFSelect_RetDone:
            raise BuildError(f"{path.name} could not be written.")
