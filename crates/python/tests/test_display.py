"""Figures, notebooks and help."""

import base64
import pydoc
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

import matplotlib.pyplot as plt
import numpy as np
import pytest
from conftest import CYCLES, SMALL, command, python, written

import jerky


def test_a_plot_has_the_tables_and_follows_the_style(compact):
    run = jerky.run(compact.replace(CYCLES))
    with plt.rc_context({"axes.prop_cycle": plt.cycler(color=["red"])}):
        figure = run.plot()
    fronts, force, _, life, rate = figure.axes
    np.testing.assert_array_equal(fronts.lines[0].get_ydata(), run.history["s"])
    np.testing.assert_array_equal(force.lines[0].get_xdata(), run.history["stroke"])
    np.testing.assert_array_equal(life.lines[0].get_xdata(), run.cycles["cycle"])
    assert (rate.get_xscale(), rate.get_yscale(), force.lines[0].get_color()) == ("log", "log", "red")
    figure.savefig("figure.png")
    assert len(jerky.run(compact).plot().axes) == 3


def test_a_notebook_shows_the_commands_figures(compact):
    command("run", written(compact), "--out", "out")
    figures = {path.stem: path.read_text(encoding="utf-8") for path in Path("out/figures").iterdir()}
    assert compact._repr_svg_() == figures["specimen"]
    for run in (jerky.run(compact), jerky.load("out")):
        images = re.findall(r'alt="([\w-]+)".*?base64,(.*?)"', run._repr_html_())
        assert {name: base64.b64decode(svg).decode() for name, svg in images} == figures
    with pytest.warns(jerky.JerkyWarning, match="cannot be drawn: geometry.width"):
        assert compact.replace({"geometry.width": -1})._repr_svg_() is None


def test_the_users_text_stays_text(small):
    study = jerky.sweep(small, {"material.beta": [20, "<script>&"]})
    assert "<script>&" in [cell.text for cell in ElementTree.fromstring(study._repr_html_()).iter("td")]
    run = study.runs[0]
    run.summary["warnings"].append("<script>")
    assert "&lt;script&gt;" in run._repr_html_()


def test_a_missing_extra_says_what_to_install(small, monkeypatch):
    jerky.run(small, out="out")
    run = jerky.load("out")
    for name in ("matplotlib", "matplotlib.pyplot", "meshio"):
        monkeypatch.setitem(sys.modules, name, None)
    with pytest.raises(ImportError, match="pip install matplotlib"):
        run.plot()
    with pytest.raises(ImportError, match="pip install meshio"):
        _ = run.frames[0].field


def test_help_has_every_name():
    text = pydoc.render_doc(jerky, renderer=pydoc.plaintext)
    for name in jerky.__all__:
        assert getattr(jerky, name).__doc__.splitlines()[0] in text
    assert Path(jerky.__file__).with_name("py.typed").exists()


def test_a_notebook_shows_a_plot_once():
    script = f"""
        from IPython.core.interactiveshell import InteractiveShell

        shell = InteractiveShell.instance()
        shell.enable_gui = lambda gui=None: None
        shell.run_cell("%matplotlib inline\\nimport jerky\\nrun = jerky.run(jerky.Case().replace({SMALL}))")
        for cell in ("run.plot()", "figure = run.plot()"):
            shell.run_cell(cell)
            print("end")
    """
    assert [shown.count("<Figure") for shown in python(script).split("end")] == [1, 1, 0]


def test_a_plot_names_the_cases_units(compact):
    plain, named = (jerky.run(case).plot().axes[1] for case in (compact, compact.replace({"geometry.width": "50 mm"})))
    assert (plain.get_xlabel(), plain.get_ylabel()) == ("stroke", "force")
    assert (named.get_xlabel(), named.get_ylabel()) == ("stroke (mm)", "force (N)")
