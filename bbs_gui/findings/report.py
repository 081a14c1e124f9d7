"""A report, described once for every format."""

from dataclasses import dataclass
from typing import TypeAlias

from .chart import Chart
from .findings import Text
from .grid import Grid

Block: TypeAlias = Text | Grid | Chart


@dataclass(frozen=True)
class Report:
    title: str
    author: str
    page_size: str
    blocks: tuple[Block, ...]
    logo: str = ""  # a PNG in base 64
