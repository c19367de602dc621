import io
import struct
import zlib

import numpy as np
import pytest
from PIL import Image, ImageDraw, TiffImagePlugin

import tabx
from tabx.limits import Limits
from tabx.pipeline.pixels.images.file import ImageFile
from tests.pictures import encoded

ORIENTATION = 274
STORED_AS = [
    None,
    "FLIP_LEFT_RIGHT",
    "ROTATE_180",
    "FLIP_TOP_BOTTOM",
    "TRANSPOSE",
    "ROTATE_90",
    "TRANSVERSE",
    "ROTATE_270",
]
"""For each orientation from 1, what was done to the picture that a viewer shows."""


def marked() -> Image.Image:
    image = Image.new("L", (64, 32), 255)
    ImageDraw.Draw(image).rectangle((0, 0, 15, 15), 0)
    return image


def first_page(content) -> np.ndarray:
    with ImageFile(content, "picture", Limits()) as file:
        return np.asarray(file.page(1)).astype(int)


def transparent() -> Image.Image:
    return Image.merge("LA", [Image.new("L", marked().size, 0), marked().point(lambda level: 255 - level)])


@pytest.mark.parametrize(
    ("image", "format"),
    [
        (marked().convert("1"), "TIFF"),
        (marked().convert("P"), "PNG"),
        (marked().convert("RGB"), "WEBP"),
        (marked().convert("CMYK"), "JPEG"),
        (Image.fromarray(np.asarray(marked()).astype(np.uint16) * 250 + 1000), "PNG"),
        (transparent(), "PNG"),
    ],
    ids=["bilevel", "palette", "webp", "cmyk", "16-bit", "transparent"],
)
def test_every_kind_of_image_gives_the_same_grey(image, format):
    assert np.abs(first_page(encoded(image, format)) - np.asarray(marked())).mean() < 4


@pytest.mark.parametrize(
    ("format", "settings"),
    [("TIFF", {}), ("TIFF", {"compression": "tiff_lzw"}), ("JPEG", {}), ("PNG", {}), ("WEBP", {})],
)
def test_a_file_is_turned_as_its_orientation_says(format, settings, tmp_path):
    for orientation, turn in enumerate(STORED_AS, 1):
        exif = Image.Exif()
        exif[ORIENTATION] = orientation
        stored = marked().transpose(Image.Transpose[turn]) if turn else marked()
        stored.save(tmp_path / "picture", format, exif=exif, **settings)
        assert np.abs(first_page(tmp_path / "picture") - np.asarray(marked())).mean() < 4, orientation


@pytest.mark.parametrize(("orientation", "aspect"), [(1, 2), (6, 0.5)])
def test_the_pixels_of_a_fax_turn_with_it(orientation, aspect):
    content = encoded(marked(), "TIFF", dpi=(200, 100), tiffinfo={ORIENTATION: orientation})
    with ImageFile(content, "fax.tif", Limits()) as file:
        file.page(1)
        assert file.pixel_aspect() == aspect


def test_a_tiff_has_pages_and_one_that_is_cut_short_says_so():
    content = encoded(marked(), "TIFF", save_all=True, append_images=[marked()] * 2)
    assert tabx.extract(content).page_count == 3
    with ImageFile(content[: len(content) // 2], "fax.tif", Limits()) as file:
        assert file.damage and file.page_count < 3


def test_an_image_past_the_limit_is_refused_before_it_is_decoded():
    content = bytearray(encoded(marked()))
    content[16:24] = struct.pack(">II", 100_000, 100_000)
    content[29:33] = struct.pack(">I", zlib.crc32(content[12:29]))
    with pytest.raises(tabx.LimitError, match="--max-megapixels"):
        tabx.extract(bytes(content))


@pytest.mark.parametrize("kept", [10, 60])
def test_a_damaged_image_is_named(tmp_path, kept):
    (path := tmp_path / "torn.png").write_bytes(encoded(marked())[:kept])
    with pytest.raises(tabx.InputError, match=r"torn\.png.*damaged"):
        tabx.extract(path)


@pytest.mark.parametrize("size", [(1, 1), (3000, 2), (2, 3000), (400, 300)])
@pytest.mark.parametrize("level", [0, 255])
def test_a_blank_image_has_no_table(size, level):
    document = tabx.extract(encoded(Image.new("L", size, level)), ocr="never")
    assert document.complete and not document.tables


@pytest.mark.parametrize(("kinds", "widths"), [((0, 1, 2), [10, 30]), ((1, 0), [20]), ((1,), [10])])
def test_a_reduced_copy_in_a_tiff_is_no_page_unless_it_is_all_there_is(kinds, widths):
    with TiffImagePlugin.AppendingTiffWriter(buffer := io.BytesIO()) as tiff:
        for number, kind in enumerate(kinds, 1):
            Image.new("L", (10 * number, 8)).save(tiff, "TIFF", tiffinfo={254: kind})
            tiff.newFrame()
        content = buffer.getvalue()
    with ImageFile(content, "picture", Limits()) as file:
        assert [file.page(number + 1).width for number in range(file.page_count)] == widths
