"""The report and a sweep's index, in headless Chromium."""

import csv
import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

PANELS = ["curve", "fronts", "energies", "force", "landscape", "profile", "field"]
QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]


@pytest.fixture(scope="module")
def browser():
    program = next(filter(None, map(shutil.which, ["chromium", "google-chrome", "chromium-browser"])))
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


@pytest.fixture
def page(browser):
    """A page with no network, on which any error or outside request fails the test."""
    page, faults = browser.new_page(offline=True), []
    page.on("console", lambda message: message.type in ("error", "warning") and faults.append(message.text))
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or faults.append(request.url))
    yield page
    page.close()
    assert not faults


@pytest.fixture(scope="module")
def paper(jerky):
    return jerky("run")


def drawings(page):
    return [page.inner_html(f"#{panel} svg") for panel in PANELS]


def time(page):
    return float(page.inner_text("#time").removeprefix("t = "))


def test_the_slider_moves_every_panel(page, paper):
    page.goto((paper / "report.html").as_uri())
    page.fill("#slider", "100")
    early, zone = drawings(page), float(page.get_attribute("#profile .zone", "x"))
    assert time(page) == pytest.approx(0.25, abs=0.06)
    page.fill("#slider", "500")
    assert all(before != after for before, after in zip(early, drawings(page)))
    assert float(page.get_attribute("#profile .zone", "x")) > zone
    row = next(row for row in csv.DictReader((paper / "history.csv").open()) if float(row["t"]) == time(page))
    assert f"{float(row['force']):.4g}" in page.inner_text("#force .note")


def test_the_second_minimum_sinks_until_the_crack_jumps(page, paper):
    page.goto((paper / "report.html").as_uri())
    minima = page.evaluate(
        """pictures.filter((picture) => rows[picture.row][0] > 0.25 && picture.row <= jumps[0])
            .map(({landscape}) => Math.min(...landscape.filter(([s]) => s > 0.3).map(([, energy]) => energy)))"""
    )
    assert len(minima) >= 3 and minima == sorted(minima, reverse=True) and minima[-2] > 0 >= minima[-1]


def test_a_row_goes_to_its_jump_and_the_keys_move_on(page, paper):
    page.goto((paper / "report.html").as_uri())
    page.click("#jumps tbody tr:nth-child(3)")
    assert time(page) == 0.705 and "0.9539" in page.inner_text("#fronts .note")
    assert page.inner_text("#jumps tr.current").startswith("0.705")
    page.keyboard.press("ArrowLeft")
    assert "0.6984" in page.inner_text("#fronts .note")
    for _ in range(2):
        page.keyboard.press("Shift+ArrowRight")
    assert time(page) == 0.954
    page.keyboard.press("Space")
    expect(page.locator("#time")).not_to_have_text("t = 0.954")
    page.click("#play")
    expect(page.locator("#play")).to_have_text("Play")
    assert time(page) > 0.954


@pytest.mark.parametrize("size", [(1366, 700), (500, 700)])
def test_a_row_brings_the_plots_into_view_and_the_field_is_to_scale(page, paper, size):
    page.set_viewport_size({"width": size[0], "height": size[1]})
    page.goto((paper / "report.html").as_uri())
    expect(page.locator("#answer img")).to_be_in_viewport()
    page.click("#jumps tbody tr:nth-child(6)")
    expect(page.locator("#fronts svg")).to_be_in_viewport(ratio=0.9)
    half = page.locator("#field image").first.bounding_box()
    assert half["width"] / half["height"] == pytest.approx(4, rel=0.01)


def test_it_fits_a_narrow_screen_and_turns_dark(page, paper):
    page.set_viewport_size({"width": 360, "height": 700})
    page.emulate_media(color_scheme="dark")
    page.goto((paper / "report.html").as_uri())
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert page.evaluate("getComputedStyle(document.body).backgroundColor") == "rgb(20, 24, 29)"


@pytest.mark.parametrize(
    "setting",
    ["load.w=0", "material.beta=8", "material.beta=inf", "solver.method=exact", "geometry.initial_crack=2",
     "load.w=0.2*sin(5*t)*(1-x)", "time.steps=1", "mesh.file={data}/hole.msh"],
)
def test_unusual_runs_draw_at_every_time(page, jerky, data, setting):
    settings = ["mesh.cells=[80,20]", "time.steps=20", "geometry.initial_crack=0.2", setting.format(data=data)]
    page.goto((jerky("run", *(f"--set={setting}" for setting in settings)) / "report.html").as_uri())
    for position in range(int(page.get_attribute("#slider", "max")) + 1):
        page.fill("#slider", str(position))
        assert not any(word in page.inner_text("body") for word in ("NaN", "undefined", "Infinity"))
    assert time(page) == 2.5


@pytest.mark.parametrize("name", ["senb", "mt", "ct-fatigue"])
def test_a_specimens_report_has_units_and_fills_its_width(page, jerky, data, name):
    page.set_viewport_size({"width": 1366, "height": 700})
    page.goto((jerky("run", str(data / f"{name}.toml")) / "report.html").as_uri())
    expect(page.locator("#headlines")).to_be_in_viewport(ratio=1)
    assert page.locator("#answer img").bounding_box()["width"] > 700
    for position in ("0", page.get_attribute("#slider", "max")):
        page.fill("#slider", position)
        assert not any(word in page.inner_text("body") for word in ("NaN", "undefined", "`"))
    assert re.search(r"force P \((10³ )?N\)", page.text_content("#curve svg"))
    assert page.locator("#force .band").count() == (name == "ct-fatigue")
    last, row = (page.locator(selector).last.bounding_box() for selector in (".panels section", ".panels"))
    assert last["x"] + last["width"] == pytest.approx(row["x"] + row["width"], abs=1)


def test_a_sweeps_index_links_its_reports(page, jerky):
    folder = jerky("sweep", "--set=time.steps=20", "--vary=mesh.cells=[40,10],[80,20]")
    page.goto((folder / "index.html").as_uri())
    assert page.evaluate("document.querySelector('img').naturalWidth") > 0
    page.click("#runs tbody tr:nth-child(2) a")
    expect(page.locator("#facts")).to_contain_text("80 × 20 cells")
    expect(page.locator(".warning").first).to_contain_text("the zone spans")
