"""A report as one self-contained HTML file."""

import base64
from collections.abc import Sequence
from html import escape
from itertools import groupby

from ..findings.chart import Chart
from ..findings.findings import Text
from ..findings.grid import Grid
from ..findings.report import Block, Report
from .legal_text import legal
from .logo import logo_image, printed_size
from .pictures import as_svg, png_of

_STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2329; background: white;
  max-width: 52em; margin: 2em auto; padding: 0 1em; }
h1, h2 { color: #17527d; } h1 { margin-bottom: 0; } h2 { margin-top: 1.6em; } h1, h2, h3 { break-after: avoid; }
p, li, h1 { overflow-wrap: anywhere; }
.byline, .note, figcaption { color: #5b666f; } .note, figcaption { font-size: 85%; }
.warning, .doubt { color: #a3261e; margin: .4em 0; } .doubt { font-weight: 600; }
.scope { font-weight: 600; } .logo { display: block; margin-left: auto; }
.answer { background: #e8eef4; padding: .7em 1em; font-weight: 600; }
.table { overflow-x: auto; } table { border-collapse: collapse; font-size: 92%; font-variant-numeric: tabular-nums; }
th { background: #e8eef4; } th, td { padding: .3em .7em; border-bottom: 1px solid #cfd6dc;
  text-align: left; vertical-align: top; }
.number { text-align: right; } td.number { white-space: nowrap; } tr, figure { break-inside: avoid; }
figure { margin: 1.5em 0; } svg { width: 100%; height: auto; }
"""
_TAGS = {"title": "h1", "heading": "h2", "subheading": "h3", "bullet": "li"}


def _table(grid: Grid) -> str:
    classes = [' class="number"' if grid.is_numeric(column) else "" for column in range(len(grid.headers))]

    def row(tag: str, entries: Sequence[object]) -> str:
        return (
            "<tr>"
            + "".join(
                f"<{tag}{kind}>{escape(str(entry))}</{tag}>" for entry, kind in zip(entries, classes, strict=True)
            )
            + "</tr>"
        )

    body = "\n".join(row("td", entries) for entries in grid.rows)
    note = _element(Text("note", grid.note)) if grid.note else ""
    return (
        f'<div class="table"><table><thead>{row("th", grid.headers)}</thead><tbody>\n{body}</tbody></table></div>{note}'
    )


def _element(block: Block) -> str:
    if isinstance(block, Grid):
        return _table(block)
    if isinstance(block, Chart):
        drawing = as_svg([block]).decode()
        return f"<figure>{drawing[drawing.index('<svg') :]}<figcaption>{escape(block.remark)}</figcaption></figure>"
    tag = _TAGS.get(block.role, "p")
    return f'<{tag} class="{block.role}">{escape(block.marked)}</{tag}>'


def as_html(report: Report) -> bytes:
    parts = []
    if logo := logo_image(report.logo):
        source = f"data:image/png;base64,{base64.b64encode(png_of(logo)).decode()}"
        parts.append(f'<img class="logo" alt="Logo" width="{printed_size(logo).width():.0f}" src="{source}">')
    for is_list, blocks in groupby(report.blocks, lambda block: isinstance(block, Text) and block.role == "bullet"):
        elements = "\n".join(map(_element, blocks))
        parts.append(f"<ul>{elements}</ul>" if is_list else elements)
    head = (
        '<meta charset="utf-8"><meta name="viewport" '
        f'content="width=device-width"><title>{escape(report.title)}</title><style>{_STYLE}</style>'
    )
    body = "\n".join(parts)
    return legal(f'<!DOCTYPE html>\n<html lang="en"><head>{head}</head><body>\n{body}\n</body></html>\n').encode()
