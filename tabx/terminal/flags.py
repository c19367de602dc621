"""The flags that `convert` and `inspect` share."""

from typing import Annotated

from typer import Option

Force = Annotated[bool, Option("--force", help="Replace files whose content differs.")]
Quiet = Annotated[bool, Option("--quiet", "-q", help="Print failures only.")]
Pages = Annotated[str | None, Option(metavar="1,3-5,8-", help="Only these pages.")]
Password = Annotated[str | None, Option(metavar="P", envvar="TABX_PASSWORD", help="Opens locked files.")]
Areas = Annotated[
    list[str] | None,
    Option(
        "--area",
        metavar="PAGES:x0,y0,x1,y1",
        help="Read the table in this box, in points from the top left, in place of detection. Repeatable.",
    ),
]
Locale = Annotated[
    str | None,
    Option(metavar="NAME", help="How numbers and dates are written, such as en_US or de_DE. By default inferred."),
]
NoStitch = Annotated[bool, Option("--no-stitch", help="Keep the pieces of a table that crosses pages apart.")]
MaxFileMb = Annotated[int, Option(metavar="N", min=1, help="Limit on a file's size.")]
MaxPages = Annotated[int, Option(metavar="N", min=1, help="Limit on a file's pages.")]
MaxMegapixels = Annotated[int, Option(metavar="N", min=1, help="Limit on a page's picture.")]
MaxWords = Annotated[int, Option(metavar="N", min=1, help="Limit on a page's words.")]
Recheck = Annotated[bool, Option("--recheck", help="Ask a second network about doubtful merges of cells.")]
Ocr = Annotated[str, Option(metavar="auto|always|never", help="Which pages are read from their pixels.")]
OcrModels = Annotated[
    str | None, Option(metavar="DIR", help="A folder of OCR models; also TABX_OCR_MODELS.", show_default=False)
]
Lang = Annotated[
    str | None, Option(metavar="CODE", help="The language of scanned text, such as en or ch.", show_default=False)
]
