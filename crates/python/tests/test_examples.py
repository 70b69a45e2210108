"""The code of the manual runs."""

import re
import shutil

import meshio
from conftest import CHECKOUT, command


def test_the_manuals_code_runs():
    command("init", "ct.toml", "--specimen", "CT")
    shutil.copy(CHECKOUT / "data/hole.toml", "plate.toml")
    for name in ("beam-test.toml", "beam-test.csv"):
        shutil.copy(CHECKOUT / "data" / name, name)
    mesh = meshio.read(CHECKOUT / "data/hole.msh", "gmsh")
    top = (mesh.points[:, 1] > 0.4999).nonzero()[0]
    cells = [block for block in mesh.cells if block.dim == 2]
    meshio.write("plate.inp", meshio.Mesh(mesh.points, cells, point_sets={"grip": top}))
    blocks = re.findall(r"```python\n(.*?)```", (CHECKOUT / "docs/python.md").read_text(encoding="utf-8"), re.DOTALL)
    names = {}
    exec("".join(blocks), names)
    assert len(blocks) > 1
    assert names["run"].history["s"][-1] > 0.2
