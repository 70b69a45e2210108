"""A run's folder as bytes, so that a run can be saved after it has been pickled."""

import io
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory

from . import _native


def pack(run: _native.Solved) -> bytes | None:
    """All of a run's outputs, or `None` if there is no room for a temporary folder."""
    packed = io.BytesIO()
    try:
        with TemporaryDirectory() as scratch:
            run.save(scratch)
            with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
                for path in Path(scratch).rglob("*"):
                    archive.write(path, path.relative_to(scratch))
    except (OSError, RuntimeError):
        # The run's numbers must come back from a worker all the same.
        return None
    return packed.getvalue()


def unpack(packed: bytes, folder: Path) -> None:
    """Put the outputs in a folder, with the same care for the files there as a run takes."""
    with TemporaryDirectory() as scratch, zipfile.ZipFile(io.BytesIO(packed)) as archive:
        archive.extractall(scratch)
        _native.Stored(scratch).copy_to(folder)
