"""Where the stress and the strength come from."""

from dataclasses import dataclass
from typing import ClassVar


@dataclass(frozen=True)
class Sides:
    """Each side is a typed distribution, or else a column with a model."""

    stress: str = ""
    strength: str = ""
    stress_column: str = ""
    strength_column: str = ""
    stress_model: str = ""
    strength_model: str = ""
    reads_lives: ClassVar[bool] = False

    @property
    def needs_data(self) -> bool:
        return not (self.stress and self.strength)
