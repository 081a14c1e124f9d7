"""A company's logo. A project keeps it as a small PNG in base 64."""

import base64
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, QSizeF, Qt
from PySide6.QtGui import QImage, QImageReader

from bbs_engine import InputError

from .pictures import png_of

LOGO_FILES = "Pictures (*.png *.jpg *.jpeg *.svg *.gif *.bmp)"
_MOST_PIXELS = QSize(880, 200)
_ON_THE_PAGE = QSizeF(220, 50)  # in 1/96 inch


def read_logo(path: str | Path) -> str:
    if not Path(path).is_file():
        raise InputError(f'There is no file "{path}" for the logo.')
    reader = QImageReader(str(path))
    reader.setDecideFormatFromContent(True)
    reader.setAutoTransform(True)
    if reader.format().data() == b"svg":
        reader.setScaledSize(reader.size().scaled(_MOST_PIXELS, Qt.AspectRatioMode.KeepAspectRatio))
    if (image := reader.read()).isNull():
        raise InputError(f"{Path(path).name} cannot be read as a picture. Use a PNG, JPEG or SVG file for the logo.")
    if image.size().boundedTo(_MOST_PIXELS) != image.size():
        size = image.size().scaled(_MOST_PIXELS, Qt.AspectRatioMode.KeepAspectRatio).expandedTo(QSize(1, 1))
        image = image.scaled(size, mode=Qt.TransformationMode.SmoothTransformation)
    return base64.b64encode(png_of(image)).decode()


def logo_image(logo: str) -> QImage | None:
    image = QImage.fromData(QByteArray.fromBase64(logo.encode(errors="replace")))
    return None if image.isNull() else image


def printed_size(image: QImage) -> QSizeF:
    """In 1/96 inch."""
    return QSizeF(image.size()).scaled(_ON_THE_PAGE, Qt.AspectRatioMode.KeepAspectRatio)
