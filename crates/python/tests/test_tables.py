"""Tables as NumPy, pandas and the libraries for workbooks hand them over."""

import datetime
from pathlib import Path

import numpy as np
import pandas as pd
import pint
import pytest
from conftest import assert_same

import jerky

T, W = np.array([0, 1.125, 2.5]), np.array([0, 0.125, 0.2])
FRAME = pd.DataFrame({"Time": T, "Force (N)": 7 * W, "Stroke": W})
CLOCK = pd.Timestamp("2024-02-29 23:59:59") + pd.to_timedelta(T, unit="s")


def run_with(case, table):
    return jerky.run(case.replace({"tables.pull": table, "load.w": "pull(t)*(1 - x/2)"}))


@pytest.mark.parametrize(
    "table",
    [
        FRAME[["Time", "Stroke"]],
        FRAME.set_index("Time")[["Stroke"]],
        FRAME[["Time", "Stroke"]].astype("Float64").assign(note=["a", "7", None]),
        {"file": FRAME, "columns": ["Time", "Stroke"]},
        {"file": FRAME.set_index("Time"), "columns": [1, 3]},
        pd.DataFrame(np.transpose([T, W])),
        pd.Series(W, index=T),
        pd.Series(W, index=CLOCK.tz_localize("UTC")),
        pd.DataFrame({"Time": CLOCK.astype(str), "Stroke": W}),
        pd.Series(W, index=(CLOCK - pd.Timedelta(hours=1)).time),
        pd.DataFrame({"Time": ["0", "1.125", "2.5"], "Stroke": W}),
        (T.astype(object), W.astype(object)),
        ([0, 0.5, 1.125, 2.5], np.ma.masked_greater([0, 9.9, 0.125, 0.2], 1)),
    ],
)
def test_a_table_in_memory_is_its_numbers(small, table):
    assert_same(run_with(small, table).history, run_with(small, (T, W)).history)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (FRAME.set_index("Time"), 'more than two columns of numbers: column 1 "Time"'),
        (FRAME.assign(Time=["10:00:00", "10:00:01", "10:00:03"]), 'more than two columns of numbers: column 1 "Time"'),
        ((T, pint.Quantity(W, "mm")), "a column is a quantity in millimeter"),
        (pd.Series([0, np.nan, 1], index=T), "line 3 is not two finite numbers"),
    ],
)
def test_a_doubtful_table_is_refused(small, table, words):
    with pytest.raises(jerky.InputError, match=f"tables.pull.*{words}"):
        run_with(small, table)


@pytest.mark.parametrize("end", [0.7, 0.1])
def test_times_in_single_precision_reach_their_end_however_it_is_given(small, end):
    t = np.linspace(0, end, 8, dtype=np.float32)
    for given in (end, t[-1]):
        assert run_with(small.replace({"time.end": given}), (t, t / 10)).summary["complete"]


def write_xls(frame, path):
    import xlwt

    book = xlwt.Workbook()
    sheet, stamp = book.add_sheet("Beam 3"), xlwt.easyxf(num_format_str="yyyy-mm-dd hh:mm:ss.000")
    for row, cells in enumerate([frame.columns, *frame.itertuples(index=False)]):
        for column, cell in enumerate(cells):
            if isinstance(cell, datetime.datetime):
                sheet.write(row, column, (cell - datetime.datetime(1899, 12, 30)) / datetime.timedelta(days=1), stamp)
            else:
                sheet.write(row, column, cell)
    book.save(path)


@pytest.mark.parametrize("ending", ["xlsx", "ods", "xls"])
@pytest.mark.parametrize("times", [T, CLOCK])
def test_a_workbook_is_read_and_stored(small, ending, times):
    frame, path = FRAME.assign(Time=times), f"test.{ending}"
    write_xls(frame, path) if ending == "xls" else frame.to_excel(path, sheet_name="Beam 3", index=False)
    run = run_with(small, {"file": path, "sheet": "Beam 3", "columns": ["Time", "Stroke"]})
    assert_same(run.history, run_with(small, (T, W)).history)
    run.save("out")
    assert Path(f"out/inputs/pull.{ending}").read_bytes() == Path(path).read_bytes()
    assert_same(jerky.run("out/case.toml").history, run.history)
