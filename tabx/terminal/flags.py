"""The flags, in groups. A group is a function from some flags to one checked value."""

from collections.abc import Callable
from typing import Any

from click import Command, IntRange, command, option

from tabx.errors import UsageError
from tabx.export.options import ExportOptions, parse_delimiter
from tabx.limits import Limits
from tabx.options import Options, parse_options
from tabx.workers.options import WorkerOptions, usable_cores

DEFAULT_LIMITS = Limits()

force = option("--force", is_flag=True, help="Replace files whose content differs.")
quiet = option("--quiet", "-q", is_flag=True, help="Print failures only.")


def grouped(**groups: Command) -> Callable[[Command], Command]:
    """Offer a group's flags in place of the command's parameter of that name, which then gets the group's value."""

    def decorate(whole: Command) -> Command:
        run: Any = whole.callback

        def with_groups(**given: Any) -> None:
            for name, group in groups.items():
                build: Any = group.callback
                given[name] = build(**{str(flag.name): given.pop(str(flag.name)) for flag in group.params})
            run(**given)

        whole.callback = with_groups
        whole.params += [flag for group in groups.values() for flag in group.params]
        return whole

    return decorate


def _limit(flag: str, default: int, what: str) -> Callable[[Callable[..., Options]], Callable[..., Options]]:
    return option(flag, metavar="N", type=IntRange(1), default=default, show_default=True, help=f"Limit on {what}.")


@command()
@option("--pages", metavar="1,3-5,8-", help="Only these pages.")
@option("--password", metavar="P", envvar="TABX_PASSWORD", show_envvar=True, help="Opens locked files.")
@option(
    "--area",
    "areas",
    metavar="PAGES:x0,y0,x1,y1",
    multiple=True,
    help="Read the table in this box, in points from the top left, in place of detection. Repeatable.",
)
@option(
    "--locale", metavar="NAME", help="How numbers and dates are written, such as en_US or de_DE. By default inferred."
)
@option(
    "--template",
    "templates",
    metavar="FILE",
    multiple=True,
    help="Read only the tables that it names, in its way. Repeatable.",
)
@option(
    "--corrections",
    metavar="DIR",
    envvar="TABX_CORRECTIONS",
    show_envvar=True,
    help="Where corrections are kept, if not beside the input.",
)
@option("--no-stitch", is_flag=True, help="Keep the pieces of a table that crosses pages apart.")
@option("--recheck", is_flag=True, help="Ask a second network about doubtful lines and merges.")
@option(
    "--ocr",
    metavar="auto|always|never",
    default="auto",
    show_default=True,
    help="Which pages are read from their pixels.",
)
@option("--ocr-models", metavar="DIR", help="A folder of OCR models; also TABX_OCR_MODELS.")
@option("--lang", metavar="CODE", help="The language of scanned text, such as en or ch.")
@_limit("--max-file-mb", DEFAULT_LIMITS.file_mb, "a file's size")
@_limit("--max-pages", DEFAULT_LIMITS.pages, "a file's pages")
@_limit("--max-megapixels", DEFAULT_LIMITS.megapixels, "a page's picture")
@_limit("--max-words", DEFAULT_LIMITS.words_per_page, "a page's words")
def reading(
    no_stitch: bool, max_file_mb: int, max_pages: int, max_megapixels: int, max_words: int, **others: Any
) -> Options:
    limits = Limits(file_mb=max_file_mb, pages=max_pages, megapixels=max_megapixels, words_per_page=max_words)
    return parse_options(stitch=not no_stitch, limits=limits, **others)


@command()
@option("--data-only", is_flag=True, help="Leave captions, notes and remarks out of XLSX, HTML and Markdown.")
@option("--plain-numbers", is_flag=True, help="Write (1,204.50) as -1204.5.")
@option("--delimiter", metavar="CHAR", default=",", show_default=True, help="One character, or tab.")
@option("--bom", is_flag=True, help="Start with a byte-order mark, for Excel.")
@option("--repeat-spans", is_flag=True, help="Repeat a spanning cell in each slot.")
@option("--raw", is_flag=True, help="Leave formula-like text unescaped.")
def writing(delimiter: str, **switches: bool) -> ExportOptions:
    return ExportOptions(delimiter=parse_delimiter(delimiter), **switches)


@command()
@option("--jobs", "-j", metavar="N", type=IntRange(1), help="Worker processes. By default one a core.")
@option("--timeout", metavar="SECONDS", type=float, help="Fail a file that takes the workers longer.")
@option("--scheduler", metavar="ADDRESS", help="Use the workers of this Dask scheduler.")
def workers(jobs: int | None, timeout: float | None, scheduler: str | None) -> WorkerOptions:
    if timeout is not None and not timeout > 0:
        raise UsageError("--timeout", f"{timeout:g} is not above 0", "Give seconds, such as 300")
    if jobs and scheduler:
        raise UsageError("--jobs", "does not go with --scheduler", "Size the cluster with dask worker --nthreads")
    return WorkerOptions(jobs=jobs or usable_cores(), timeout_s=timeout, scheduler=scheduler)
