"""Small whole PDFs for the tests of the command and the API."""

import pymupdf

STOCK = [
    ["Item", "Units", "Value"],
    ["Pump", "12", "1,204.50"],
    ["Valve", "140", "386.15"],
    ["Hose", "75", "92.10"],
    ["Clamp", "310", "40.00"],
    ["Total", "537", "1,722.75"],
]
LEFT, TOP, COLUMN_WIDTH, ROW_HEIGHT, FONT_SIZE, PADDING = 72, 200, 120, 20, 10, 6
STOCK_AREA = (LEFT, TOP, LEFT + COLUMN_WIDTH * len(STOCK[0]), TOP + ROW_HEIGHT * len(STOCK))
PROSE = (
    "The stock was counted on the last working day of the year, with the doors closed and no goods moving. "
    "Every shelf was counted twice, by two people, and where they differed a third count settled it. "
) * 2


def report(*pages, password=None) -> bytes:
    """Each page is the rows of a ruled table amid prose, None for prose alone, "blank" or "scan"."""
    with pymupdf.open() as pdf:
        for content in pages:
            page = pdf.new_page()
            if content == "scan":
                with pymupdf.open(stream=report(STOCK)) as original:
                    page.insert_image(page.rect, pixmap=original[0].get_pixmap(dpi=150, colorspace="gray"))
            elif content != "blank":
                _draw(page, content or [])
        if password:
            return pdf.tobytes(encryption=pymupdf.PDF_ENCRYPT_AES_256, user_pw=password, owner_pw=password)
        return pdf.tobytes(deflate=True)


def _draw(page, rows):
    page.insert_textbox((LEFT, 100, 520, TOP), PROSE, fontsize=FONT_SIZE)
    for row, texts in enumerate(rows):
        font = "hebo" if row == 0 else "helv"
        for col, text in enumerate(texts):
            x, y = LEFT + col * COLUMN_WIDTH, TOP + row * ROW_HEIGHT
            page.draw_rect((x, y, x + COLUMN_WIDTH, y + ROW_HEIGHT), width=0.5)
            indent = COLUMN_WIDTH - PADDING - pymupdf.get_text_length(text, font, FONT_SIZE) if col else PADDING
            page.insert_text((x + indent, y + ROW_HEIGHT - PADDING), text, fontname=font, fontsize=FONT_SIZE)
    below = TOP + (len(rows) + 2) * ROW_HEIGHT
    page.insert_textbox((LEFT, below, 520, below + 100), PROSE, fontsize=FONT_SIZE)
