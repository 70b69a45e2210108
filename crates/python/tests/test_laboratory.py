"""Units, the laboratory's table and a measured record."""

import numpy as np
import pytest

import jerky

COMPACT = {
    "model": {"kind": "plane-stress", "growth": "work"},
    "geometry": {"specimen": "CT", "width": "5 cm", "initial_crack": 20, "thickness": 5},
    "material": {"young": "70 GPa", "poisson": 0.33, "yield_strength": "300 MPa", "k_c": "29 MPa√m"},
    "load": {"stroke": "600*t µm"},
    "mesh": {"size": "0.1 mm"},
    "time": {"end": 1, "steps": 200},
}


def test_the_laboratorys_table_is_stored_and_serves_as_a_record(tmp_path):
    run = jerky.run(COMPACT, out=tmp_path / "out")
    np.testing.assert_equal(jerky.load(tmp_path / "out").laboratory, run.laboratory)
    assert run.laboratory["stroke"][-1] == pytest.approx(0.6)
    record = {"file": (run.laboratory["cmod"], 1.25 * run.laboratory["force"]), "against": "cmod"}
    misfit = jerky.run(jerky.Case(COMPACT).replace({"measured": record})).summary["misfit"]
    assert 0.1 < misfit < 0.2


def test_a_wrong_dimension_is_an_input_error():
    with pytest.raises(jerky.InputError, match="expected a stress"):
        jerky.Case(COMPACT).replace({"material.beta": "300 mm"}).check()
