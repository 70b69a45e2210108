"""Meshes from meshio."""

from pathlib import Path

import meshio
import numpy as np
import pytest
from conftest import CHECKOUT, assert_same, command, read_csv, written

import jerky

CASE = {
    "geometry": {"initial_crack": 0.25},
    "material": {"alpha": 100, "beta": 20, "gamma": 0.5},
    "load": {"w": "0.1*t*(1 - x/2)"},
    "time": {"end": 2, "steps": 10},
}
SHIFTED = {"mesh.load": "y > 0.49 and x < 1.01", "material.alpha": "if(y < 0.25, 60, 140)"}


def strip(**sets):
    """A grid of 16 × 4 cells on 2 × 0.5. The top row of points is 68 to 84."""
    x, y = np.meshgrid(np.linspace(0, 2, 17), np.linspace(0, 0.5, 5))
    first = (np.arange(16) + 17 * np.arange(4)[:, None]).reshape(-1, 1)
    return meshio.Mesh(np.column_stack([x.flat, y.flat]), [("quad", first + np.array([0, 1, 18, 17]))], **sets)


def history(mesh, **changes):
    return jerky.run(jerky.Case(CASE).replace({"mesh.file": mesh} | changes)).history


@pytest.mark.parametrize("name", ["data/hole.msh", "tests/data/reference/mixed_cells.msh"])
def test_a_gmsh_file_gives_the_same_through_meshio(name):
    changes = (
        {"geometry.initial_crack": 0.2, "mesh.load": "load"} if "hole" in name else {"geometry.initial_crack": 0.1}
    )
    assert_same(history(meshio.read(CHECKOUT / name, "gmsh"), **changes), history(CHECKOUT / name, **changes))


def test_an_abaqus_file_brings_its_sets_and_its_folder_reruns():
    sets = {"bond": [np.arange(32)], "arm": [np.arange(32, 64)]}
    meshio.write("strip.inp", strip(point_sets={"grip": np.arange(68, 77)}, cell_sets=sets))
    Path("strip.inp").write_text(Path("strip.inp").read_text().replace("CAX4P", "CPS4"))
    by_name = {"mesh.load": "grip", "material.alpha": {"bond": 60, "arm": 140}}
    case = jerky.Case(CASE).replace({"mesh.file": meshio.read("strip.inp")} | by_name)
    run = jerky.run(case)
    assert_same(run.history, history(strip(), **SHIFTED))
    assert not np.array_equal(run.history["force"], history(strip())["force"])
    assert_same(jerky.run(case.replace({"material.alpha.arm": lambda x, y: 140 * (y > 0.25)})).history, run.history)

    run.save("out")
    command("run", "out/case.toml", "--out", "again")
    assert_same(read_csv("again/history.csv"), run.history)
    refusal = command("run", written(case.replace({"mesh.file": "strip.inp"})), code=2).stderr
    assert "from Python" in refusal
    assert "meshio.read" in refusal


def test_numbered_groups_are_known_by_their_numbers():
    plain = strip()
    lines = np.column_stack([np.arange(68, 76), np.arange(69, 77)])
    tags = {"medit:ref": [np.repeat([1, 2], 32), np.full(8, 7)]}
    mesh = meshio.Mesh(plain.points, [*plain.cells, ("line", lines)], cell_data=tags)
    assert_same(history(mesh, **{"mesh.load": 7, "material.alpha": {1: 60, 2: 140}}), history(plain, **SHIFTED))


@pytest.mark.parametrize(
    ("mesh", "words"),
    [
        (meshio.Mesh(np.eye(4)[:, :3], [("tetra", [[0, 1, 2, 3]])]), "'tetra'"),
        (meshio.Mesh(np.eye(3), [("triangle", [[0, 1, 2]])]), "z ="),
        (meshio.Mesh(np.eye(3)[:, :2], [("triangle", [[0, 1, 5]])]), "indices"),
        (meshio.Mesh(np.eye(3)[:, :2], [("triangle", [[0, 1, -1]])]), "indices"),
        (meshio.Mesh(np.full((3, 2), np.nan), [("triangle", [[0, 1, 2]])]), "finite"),
        (meshio.Mesh(np.eye(3)[:, :2], []), "triangles"),
        (strip(cell_sets={"far": [np.array([64])]}), "'far'"),
        (strip(cell_sets={"short": []}), "'short'"),
    ],
)
def test_a_wrong_mesh_is_refused(mesh, words):
    with pytest.raises(jerky.InputError, match=f"^<?mesh.file>?: .*{words}"):
        history(mesh)


def test_a_mask_is_a_set_and_each_cell_is_stored_once(small):
    points = np.array([[i / 10, 0.5 - j / 10] for j in range(6) for i in range(21)])
    quads = np.array([[n, n + 1, n + 22, n + 21] for n in range(105) if n % 21 < 20])
    loaded, is_left = (points[:, 1] > 0.49) & (points[:, 0] < 1.01), points[quads[:, 0], 0] < 0.95

    def run(spell):
        regions = {"left": [spell(is_left)], "right": [spell(~is_left)]}
        mesh = meshio.Mesh(points, [("quad", quads)], point_sets={"load": spell(loaded)}, cell_sets=regions)
        sides = {"geometry.length": None, "geometry.half_height": None}
        return jerky.run(small.replace(sides | {"mesh.file": mesh, "material.alpha": {"left": 100, "right": 50}}))

    masked = run(np.asarray)
    assert_same(masked.history, run(np.flatnonzero).history)
    masked.save("out")
    assert len(meshio.read("out/inputs/mesh.msh").cells_dict["quad"]) == len(quads)
    with pytest.raises(jerky.InputError, match="give it as booleans"):
        run(lambda mask: mask.astype(int))
