import pymupdf

from tabx.pipeline.read.fonts import gallery
from tabx.pipeline.read.fonts.font import Font
from training.gallery import main


def test_a_gallery_made_from_two_fonts_knows_the_signs_of_a_third(tmp_path, monkeypatch):
    for name in "tiro", "helv":
        (tmp_path / f"{name}.otf").write_bytes(pymupdf.Font(name).buffer)
    main(tmp_path, tmp_path / "gallery.npz")
    monkeypatch.setattr(gallery, "GALLERY_PATH", tmp_path / "gallery.npz")
    made, face, signs = gallery.gallery.__wrapped__(), pymupdf.Font("tibo"), "±≤×βπ"
    pictures = [Font(face.this.m_internal).picture(face.has_glyph(ord(sign))) for sign in signs]
    assert "".join(made.characters[made.distances(place).argmin()] for place in made.places(pictures)) == signs
