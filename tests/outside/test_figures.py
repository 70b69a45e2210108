"""Every kind of figure in CairoSVG, which fails on much that browsers pass over."""

import re

import cairosvg
import pytest

SMALL = ["--set=mesh.cells=[80,20]", "--set=time.steps=50"]
COMMANDS = {
    "paper": (["run", *SMALL], {"specimen", "force", "fronts", "energies", "traces", "surfaces"}),
    "no load": (["run", *SMALL, "--set=load.w=0"], {"force", "surfaces"}),
    "mesh file": (["run", "{data}/hole.toml", "--set=time.steps=20"], {"specimen", "surfaces"}),
    "fatigue": (["run", "{data}/ct-fatigue.toml"], {"fatigue"}),
    "r-curve": (["run", "{data}/dcb-tearing.toml"], {"r-curve"}),
    "sweep": (["sweep", *SMALL, "--vary=material.beta=20,40", "--vary=material.gamma=0.4,0.5"], {"sweep"}),
    "converge": (["converge", "--set=mesh.cells=[40,10]", "--set=time.steps=25", "--levels=2"], {"converge"}),
} | {name: (["run", f"{{data}}/{name}.toml"], {"deformed", "cmod", "specimen"}) for name in ["ct", "senb", "sent", "mt", "dcb"]}


def assert_renders(path):
    assert not re.search(r'="[^"]*\b(inf|NaN)\b', path.read_text()), path
    assert cairosvg.svg2png(url=str(path)).startswith(b"\x89PNG"), path


@pytest.mark.parametrize(("arguments", "expected"), COMMANDS.values(), ids=COMMANDS)
def test_a_commands_figures_render(jerky, data, arguments, expected):
    figures = list(jerky(*(argument.format(data=data) for argument in arguments)).rglob("*.svg"))
    assert expected <= {figure.stem for figure in figures}
    for figure in figures:
        assert_renders(figure)


def test_the_repositorys_figures_render(data):
    figures = [*data.rglob("*.svg"), *(data.parent / "docs").rglob("*.svg")]
    assert len(figures) > 5
    for figure in figures:
        assert_renders(figure)
