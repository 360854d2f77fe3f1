"""`build_family`."""

from collections.abc import Callable, Generator, Iterable, Mapping
from concurrent.futures import Executor
from contextlib import closing
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from gearforge.core.dialect import dialect, flag, words
from gearforge.core.errors import BuildError, DesignError, Finding
from gearforge.core.filenames import file_stem
from gearforge.design.design import Design
from gearforge.design.options import number, read_as, whole
from gearforge.design.printing import DEFAULT_PRINTER, read_printer
from gearforge.design.text import read_bytes
from gearforge.family.batches import batches, digest
from gearforge.family.dispatch import dispatch
from gearforge.family.folder import PAGE, SUMMARY, Folder
from gearforge.family.inputs import protect_inputs
from gearforge.family.names import labelled, named
from gearforge.family.outcome import FamilyResult, Outcome, Spool, Status
from gearforge.family.summary import write_summary
from gearforge.family.work import Done, Order
from gearforge.io.families import Sample, family_of
from gearforge.io.formats import chosen
from gearforge.io.leftovers import leftover_warning
from gearforge.io.staging import check_writable, staged
from gearforge.report.types import Failure
from gearforge.version import __version__

TIMEOUT = 300.0


def _order(formats: list[str], dry_run: bool, slice: bool, config: str | PathLike[str] | None) -> Order:
    """What is wanted of each sample. Its page is the family's."""
    order = Order(tuple(name for name in formats if name != "html"), dry_run, dialect=dialect())
    if not slice and config is None:
        return order
    if dry_run:
        raise DesignError(words("{@slice} needs the parts; leave out {@dry_run}."))
    from gearforge.io.slicer.program import prepare

    settings = digest(prepare(read_printer(DEFAULT_PRINTER), config).settings)
    file = None if config is None else (Path(config).name, read_bytes(Path(config)))
    return replace(order, slicing=settings, slicer_config=file)


def _prepared(sample: Sample, formats: Iterable[str], labels: bool) -> Sample:
    """The sample with its name and label in its design."""
    if sample.design is None:
        return sample
    try:
        design = sample.design if sample.design.name == sample.name else sample.design.replace(name=sample.name)
        chosen(formats, design)
        return replace(sample, design=labelled(design) if labels else design)
    except DesignError as error:
        return replace(sample, design=None, error=str(error))


def _answers(
    samples: list[Sample], order: Order, folder: Folder | None, build: Callable[..., Any]
) -> Generator[tuple[int, Status, Done], None, None]:
    """What becomes of each sample: first those that need no building, then the others as they are written."""
    wanted: dict[int, Design] = {}
    common = digest(__version__, vars(replace(order, dialect="python")))

    def fingerprint(design: Design) -> str:
        return digest(common, design.kind, design, [found.values["text"] for found in design.doubtful_commas()])

    for place, sample in enumerate(samples):
        stem = file_stem(sample.name)
        if sample.design is None:
            yield place, "refused", Done(error=sample.error)
        elif folder and (old := folder.earlier(stem, fingerprint(sample.design))):
            yield place, "unchanged", Done(old)
        else:
            wanted[place] = sample.design
    with closing(build(batches(wanted, by_geometry=not order.dry_run))) as answers:
        for place, done in answers:
            if folder and done.report:
                stem, inputs = file_stem(samples[place].name), fingerprint(wanted[place])
                try:
                    folder.store(stem, inputs, done.files)
                    done = Done(folder.with_leftovers(stem, inputs, done.report))
                except BuildError as error:
                    done = Done(error=str(error))
            good: Status = "built" if folder else "planned"
            yield place, good if done.error is None else "refused" if done.refused else "failed", done


def _compare(result: FamilyResult, samples: list[Sample], folder: Folder, with_page: bool) -> None:
    """Writes the files that hold the whole family."""
    with staged(folder.path) as stage:
        write_summary(stage / SUMMARY, result, [sample.design for sample in samples])
        folder.tidy(stage)
    result.files = (folder.path / SUMMARY,)
    if with_page:
        from gearforge.datasheet.family import write_family_page

        with staged(folder.path) as stage:
            write_family_page(result.reports(), stage / PAGE, result.name)
        result.files += (folder.path / PAGE,)


def build_family(
    designs: Iterable[Design | Mapping[str, Any]],
    output: str | PathLike[str] = "output",
    formats: Iterable[str] = ("stl",),
    *,
    labels: bool = False,
    dry_run: bool = False,
    slice: bool = False,
    slicer_config: str | PathLike[str] | None = None,
    executor: Executor | None = None,
    jobs: int | None = None,
    timeout: float = TIMEOUT,
    progress: Callable[[Outcome], object] | None = None,
) -> FamilyResult:
    """Builds every design into one folder, with summary.csv and, for the format "html", summary.html.

    A sample that the folder already holds is not built again. One that is wrong, crashes, or takes more than `timeout`
    seconds raises nothing: it is listed in the result's `failures`. `labels` engraves each sample's name on its parts.
    The work goes to `executor`, or else to `jobs` processes, by default one for each core. `progress` is called as each
    sample ends. A run that would replace the family's own file is refused before anything is written.
    """
    names, path = chosen(formats), Path(output)
    jobs = None if jobs is None else read_as(flag("jobs"), whole(1, 10_000).read, jobs)
    timeout = read_as(flag("timeout"), number(0.1, 1e6, "s").read, timeout)
    order = _order(names, dry_run, slice, slicer_config)
    if not dry_run:
        check_writable(path)
    family = family_of(designs)
    samples, renamed = named(family.samples)
    samples = [_prepared(sample, order.formats, labels) for sample in samples]
    warnings: list[Finding] = [*family.warnings, *renamed]
    folder, spool = None if dry_run else Folder(path), Spool()
    stems = [file_stem(sample.name) for sample in samples]
    if folder:
        protect_inputs(folder, stems, [Path(file) for file in (family.path, slicer_config) if file is not None])
    outcomes: dict[int, Outcome] = {}

    def build(work: Any) -> Any:
        return dispatch(work, order, executor, jobs, timeout, warnings.append)

    with closing(_answers(samples, order, folder, build)) as answers:
        for place, status, done in answers:
            sample = samples[place]
            outcomes[place] = Outcome(sample.name, sample.source, status, done.error)
            spool.put(place, done.report or Failure(name=sample.name, error=f"{sample.source}: {done.error}"))
            if progress:
                progress(outcomes[place])
    if folder and (left := folder.all_leftovers(stems, "html" in names)):
        warnings.append(leftover_warning(left))
    result = FamilyResult(family.name, [outcomes[place] for place in range(len(samples))], spool, warnings)
    if folder:
        _compare(result, samples, folder, "html" in names)
    return result
