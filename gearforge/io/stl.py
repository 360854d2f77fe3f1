"""Binary STL, written and read back with numpy-stl."""

import io
from pathlib import Path

import numpy as np
import stl
from trimesh import Trimesh

from gearforge.core.dialect import flag
from gearforge.core.errors import BuildError
from gearforge.io.job import Job


class _Facets(stl.mesh.Mesh):  # type: ignore[misc]
    def get_header(self, name: str) -> str:
        # numpy-stl's own holds the time, and the same input must give the same bytes
        return "gearforge, units mm".ljust(80)


def write_mesh(mesh: Trimesh, path: Path) -> None:
    """Writes a mesh, and makes sure that the file holds exactly its triangles."""
    data: np.ndarray = np.zeros(len(mesh.faces), dtype=_Facets.dtype)
    data["vectors"], data["normals"] = mesh.triangles, mesh.triangles_cross / (2 * mesh.area_faces[:, None])
    content = io.BytesIO()  # NumPy's own writing to a file can fail without saying why
    _Facets(data, calculate_normals=False).save(path.name, content, mode=stl.Mode.BINARY, update_normals=False)
    path.write_bytes(content.getbuffer())
    whole = path.stat().st_size == 84 + data.nbytes
    if not whole or not np.array_equal(_read(path), data["vectors"]):
        raise BuildError(
            f"{path.name} did not read back as written. If the disk is full, choose another {flag('output')}."
        )


def _read(path: Path) -> np.ndarray:
    return np.asarray(stl.mesh.Mesh.from_file(str(path), calculate_normals=False, mode=stl.Mode.BINARY).vectors)


def write(job: Job) -> None:
    for index, part in enumerate(job.printed):
        write_mesh(part.file_mesh, job.part_file(index, "stl"))
