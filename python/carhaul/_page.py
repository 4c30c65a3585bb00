"""What a notebook shows. All text is escaped, as names come from users' files."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape


class Page:
    """A report's whole page, with its charts. As the last value of a notebook's cell, it shows itself."""

    def __init__(self, html: str) -> None:
        self.html = html

    def __repr__(self) -> str:
        return f"<carhaul.Page of {len(self.html):,} characters; its text is in .html>"

    def _repr_html_(self) -> str:
        # A frame of its own keeps the page's styles and scripts away from the notebook's.
        look = "width: 100%; height: 720px; border: 0; background: white"
        return f'<iframe title="Report" sandbox="allow-scripts" style="{look}" srcdoc="{escape(self.html)}"></iframe>'


def in_short(title: str, finding: str, rows: Sequence[Sequence[str]], notes: Iterable[str]) -> str:
    """The first row has the headings."""
    table = "".join(_row("th" if number == 0 else "td", row) for number, row in enumerate(rows))
    paragraphs = "".join(f"<p>{escape(note)}</p>" for note in notes)
    # Without these classes, a notebook would typeset what stands between two dollar signs.
    return (
        f'<div class="tex2jax_ignore mathjax_ignore"><p><strong>{escape(title)}</strong></p>'
        f"<p>{escape(finding)}</p><table>{table}</table>{paragraphs}</div>"
    )


def _row(tag: str, cells: Sequence[str]) -> str:
    first, *others = (escape(cell) for cell in cells)
    numbers = "".join(f'<{tag} style="text-align: right">{cell}</{tag}>' for cell in others)
    return f'<tr><{tag} style="text-align: left">{first}</{tag}>{numbers}</tr>'
