"""The example and the code of the manual run."""

import re
import runpy
import shutil

import meshio
import pytest
from conftest import CHECKOUT, command


def test_the_fit_recovers_the_material(capsys):
    example = runpy.run_path(str(CHECKOUT / "crates/python/examples/fit.py"))
    assert example["main"]() == pytest.approx(example["TRUE"], rel=0.03)
    assert "synthetic" in capsys.readouterr().out


def test_the_manuals_code_runs():
    command("init", "ct.toml", "--specimen", "CT")
    shutil.copy(CHECKOUT / "data/hole.toml", "plate.toml")
    mesh = meshio.read(CHECKOUT / "data/hole.msh", "gmsh")
    top = (mesh.points[:, 1] > 0.4999).nonzero()[0]
    cells = [block for block in mesh.cells if block.dim == 2]
    meshio.write("plate.inp", meshio.Mesh(mesh.points, cells, point_sets={"grip": top}))
    blocks = re.findall(r"```python\n(.*?)```", (CHECKOUT / "docs/python.md").read_text(encoding="utf-8"), re.DOTALL)
    names = {}
    exec("".join(blocks), names)
    assert len(blocks) > 1
    assert names["run"].history["s"][-1] > 0.2
