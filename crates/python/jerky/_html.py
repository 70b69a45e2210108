"""Runs and sweeps as a notebook shows them. All text is escaped, and a figure is an image, which can run no script."""

from base64 import b64encode
from collections.abc import Iterable, Mapping
from html import escape

from ._types import Arrays

_SHOWN = ("jumps", "first_jump", "peak_force", "s", "life", "failed_at", "resolved", "status", "error")
_MOST_ROWS = 60


def of_run(headline: str, warnings: Iterable[str], figures: Mapping[str, str]) -> str:
    """A line of words, the warnings, and the figures side by side."""
    images = "".join(
        f'<img alt="{name}" title="{name}" style="max-width: 100%; margin: 0" '
        f'src="data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}">'
        for name, svg in figures.items()
    )
    words = "".join(f"<p><b>Warning:</b> {escape(text)}</p>" for text in warnings)
    none = "<p>The folder has no figures; <code>plot()</code> draws its tables.</p>"
    row = f'<div style="display: flex; flex-wrap: wrap; gap: 4px; align-items: flex-start">{images}</div>'
    return f"<div><p>{escape(headline)}</p>{words}{row if images else none}</div>"


def of_table(table: Arrays, varied: list[str]) -> str:
    """The varied keys and the chief statistics of a sweep, or all columns if nothing was varied."""
    names = [*varied, *(name for name in _SHOWN if name in table)] if varied else list(table)
    rows = list(zip(*(table[name].tolist() for name in names), strict=True))
    head = "".join(f"<th>{escape(name)}</th>" for name in names)
    body = "".join(f"<tr>{''.join(f'<td>{_cell(value)}</td>' for value in row)}</tr>" for row in rows[:_MOST_ROWS])
    more = f"<p>and {len(rows) - _MOST_ROWS} more</p>" if len(rows) > _MOST_ROWS else ""
    return f"<div><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>{more}</div>"


def _cell(value: object) -> str:
    if value is None or value != value:
        return ""
    return f"{value:.5g}" if isinstance(value, float) else escape(str(value))
