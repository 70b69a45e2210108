"""The fields, as meshio and VTK read them."""

from xml.etree import ElementTree

import meshio
import numpy as np
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersGeneral import vtkWarpScalar, vtkWarpVector
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader


def frames(folder):
    entries = ElementTree.parse(folder / "fields.pvd").iter("DataSet")
    return {float(entry.get("timestep")): folder / entry.get("file") for entry in entries}


@pytest.mark.parametrize("setting", ["mesh.cells=[80,20]", "mesh.cells=[3840,960]", "mixed"])
def test_both_readers_find_the_load_the_trace_and_the_force(jerky, data, setting):
    if setting == "mixed":
        setting = f"mesh.file={data.parent / 'tests/data/reference/mixed_cells.msh'}"
    folder = jerky("run", "--set", setting, "--set", "time.steps=50")
    history = np.genfromtxt(folder / "history.csv", delimiter=",", names=True)
    assert list(frames(folder)) == [0.4, 0.8, 1.2]
    for time, file in frames(folder).items():
        mesh = meshio.read(file)
        (x, y, _), u, half = mesh.points.T, mesh.point_data["u"].ravel(), len(mesh.points) // 2
        load = 0.1 * (0.5 - np.arctan(2 * np.pi * (x - time - 0.1)) / np.pi)
        assert np.allclose(u[abs(y) == 0.5], (np.sign(y) * load)[abs(y) == 0.5], rtol=0, atol=1e-12)
        trace = np.genfromtxt(folder / f"traces/t_{time}.csv", delimiter=",", names=True)
        on_path = np.flatnonzero(y[:half] == 0)
        assert np.allclose(u[on_path], np.interp(x[on_path], trace["x"], trace["u"]), rtol=0, atol=1e-12)
        assert np.array_equal(u[half:], -u[:half])
        assert ("sampled" in file.read_text()[:200]) == ("3840" in setting)

        # Every cut along x carries the same force, so the stress sums to the force times the half height.
        total = 0
        for block, stress in zip(mesh.cells, mesh.cell_data["shear_stress"]):
            a, b = mesh.points[block.data], mesh.points[np.roll(block.data, -1, axis=1)]
            area = (a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]).sum(axis=1) / 2
            assert (area > 0).all()
            total += area @ stress[:, 1]
        assert total == pytest.approx(0.5 * history["force"][round(20 * time)], rel=2e-3)

        types = {array.get("Name"): array.get("type") for array in ElementTree.parse(file).iter("DataArray")}
        assert types["offsets"] == types["connectivity"]
        reader, warp = vtkXMLUnstructuredGridReader(), vtkWarpScalar()
        reader.SetFileName(str(file))
        warp.SetInputConnection(reader.GetOutputPort())
        warp.Update()
        surface = warp.GetOutput()
        assert np.allclose(vtk_to_numpy(surface.GetPoints().GetData()), np.c_[x, y, u], rtol=0, atol=1e-6)
        stress = vtk_to_numpy(surface.GetCellData().GetArray("shear_stress"))
        assert np.array_equal(stress, np.vstack(mesh.cell_data["shear_stress"]))


def test_warping_by_the_vector_opens_a_specimen(jerky, data):
    folder = jerky("run", data / "ct.toml", "--set", "time.steps=50")
    history = np.genfromtxt(folder / "history.csv", delimiter=",", names=True)
    for time, file in frames(folder).items():
        row, mesh = history[round(50 * time)], meshio.read(file)
        reader, warp = vtkXMLUnstructuredGridReader(), vtkWarpVector()
        reader.SetFileName(str(file))
        warp.SetInputConnection(reader.GetOutputPort())
        warp.Update()
        opened = vtk_to_numpy(warp.GetOutput().GetPoints().GetData())
        mouth = (mesh.points[:, 0] == -12.5) & (mesh.points[:, 1] == 0)
        assert opened[mouth, 1] == pytest.approx([row["mouth"] / 2, -row["mouth"] / 2], rel=1e-5)

        stress = np.vstack(mesh.cell_data["stress"]).reshape(-1, 3, 3)
        deviator = stress - np.trace(stress, axis1=1, axis2=2)[:, None, None] * np.eye(3) / 3
        von_mises = np.concatenate(mesh.cell_data["von_mises"]).ravel()
        assert np.allclose(von_mises, np.sqrt(1.5 * (deviator**2).sum(axis=(1, 2))))
        upper, lower = np.split(stress, 2)
        assert np.array_equal(lower, upper * np.outer([1, -1, 1], [1, -1, 1]))
