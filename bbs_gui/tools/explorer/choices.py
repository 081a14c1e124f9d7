"""The distribution on view, and those pinned beside it."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Explored:
    # Dragging a slider changes only the view, so that the page never flickers and nothing counts as unsaved work.
    source: str = field(default="bbs:0.5,1,-2", compare=False)
    pinned: tuple[str, ...] = ()
