"""An open image file, whose pages come as grey pixels the way a viewer shows them."""

import io
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import count, takewhile
from pathlib import Path
from typing import IO, Self

import numpy as np
from PIL import Image, ImageOps

from tabx.errors import GET_A_NEW_COPY, InputError, LimitError, TabxError
from tabx.limits import Limits, check_pages, check_pixels, check_size

FORMATS = ("PNG", "JPEG", "WEBP", "TIFF")
NEW_SUBFILE_TYPE, SUBFILE_TYPE, ORIENTATION, X_RESOLUTION, Y_RESOLUTION = 254, 255, 274, 282, 283
"""TIFF tags."""
REDUCED_OR_MASK, REDUCED = 0b101, 2
"""The subfile types, new and old, of a frame that is no page."""
SIDEWAYS = (5, 6, 7, 8)
"""The orientations that swap width and height."""


class ImageFile:
    """Pages count from 1. Only a TIFF has several: the further frames of other formats are animation or previews."""

    def __init__(self, source: Path | bytes, name: str, limits: Limits) -> None:
        self.name, self._limits = name, limits
        self._frames, self.damage, self._is_sideways = list[int](), None, False
        with ExitStack() as opened:
            with self._decoding("is a damaged image"):
                check_size(name, source.stat().st_size if isinstance(source, Path) else len(source), limits)
                # Given a path, Pillow maps an uncompressed TIFF into memory with the wrong size if it lies sideways.
                file: IO[bytes] = source.open("rb") if isinstance(source, Path) else io.BytesIO(source)
                opened.enter_context(file)
                self._image = Image.open(file, formats=FORMATS)
                opened.callback(self._image.close)
            try:
                for frame in takewhile(self._has_frame, count()) if self._image.format == "TIFF" else ():
                    self._frames += [frame] * self._is_page()
            except LimitError:
                raise
            except InputError as error:
                self.damage = error
            self._frames = self._frames or [0]
            self.page_count = len(self._frames)
            self._opened = opened.pop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._opened.close()

    def page(self, number: int) -> Image.Image:
        """Raises LimitError before anything is decoded, and InputError if the page is damaged."""
        with self._decoding(f"page {number} is damaged or cut short"):
            self._image.seek(self._frames[number - 1])
            check_pixels(self.name, number, self._image.width * self._image.height, self._limits)
            self._is_sideways = getattr(self._image, "tag_v2", {}).get(ORIENTATION) in SIDEWAYS
            return _to_gray(ImageOps.exif_transpose(self._image))

    def pixel_aspect(self) -> float:
        """The height of the last page's pixels over their width, which for a fax is about 2."""
        tags = getattr(self._image, "tag_v2", {})
        try:
            aspect = float(tags[X_RESOLUTION]) / float(tags[Y_RESOLUTION])
        except (KeyError, TypeError, ValueError, ZeroDivisionError):
            return 1.0
        return aspect ** (-1 if self._is_sideways else 1) if 0.4 < aspect < 2.5 else 1.0

    def _has_frame(self, frame: int) -> bool:
        with self._decoding(f"is damaged or cut short after page {max(1, len(self._frames))}"):
            try:
                self._image.seek(frame)
            except EOFError:
                return False
        check_pages(self.name, frame + 1, self._limits)
        return True

    def _is_page(self) -> bool:
        tags = getattr(self._image, "tag_v2", {})
        kind = tags.get(NEW_SUBFILE_TYPE)
        return not (isinstance(kind, int) and kind & REDUCED_OR_MASK) and tags.get(SUBFILE_TYPE) != REDUCED

    @contextmanager
    def _decoding(self, cause: str) -> Iterator[None]:
        """The user's limit on pixels stands in for Pillow's. Its decoders raise errors of many types."""
        usual, Image.MAX_IMAGE_PIXELS = Image.MAX_IMAGE_PIXELS, None
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                yield
        except TabxError:
            raise
        except Exception:
            raise InputError(self.name, cause, GET_A_NEW_COPY) from None
        finally:
            Image.MAX_IMAGE_PIXELS = usual


def _to_gray(image: Image.Image) -> Image.Image:
    if image.mode.startswith(("I", "F")):
        levels = np.nan_to_num(np.asarray(image, np.float32))
        return Image.fromarray((levels.clip(0) * (255 / max(float(levels.max()), 1e-6))).astype(np.uint8))
    if image.mode == "LAB":
        return image.getchannel("L")
    if not image.has_transparency_data:
        return image.convert("L")
    gray, alpha = image.convert("RGBA").convert("LA").split()
    darkest, _ = Image.composite(
        gray, Image.new("L", image.size, 255), alpha.point(lambda a: 255 * (a > 127))
    ).getextrema()
    ground = 0 if darkest > 170 else 255  # type: ignore[operator]  # light print was made for a dark ground
    return Image.composite(gray, Image.new("L", image.size, ground), alpha)
