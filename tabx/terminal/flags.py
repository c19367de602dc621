"""The flags, in groups. A group is a function from some flags to one checked value."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any

from typer import Option

from tabx.errors import UsageError
from tabx.export.options import ExportOptions, parse_delimiter
from tabx.folders.search import Patterns
from tabx.limits import Limits
from tabx.options import Options, parse_options
from tabx.workers.options import WorkerOptions, usable_cores

DEFAULTS = Options()

Force = Annotated[bool, Option("--force", help="Replace files whose content differs.")]
Quiet = Annotated[bool, Option("--quiet", "-q", help="Print failures only.")]


def grouped(**groups: Callable[..., object]) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Offer a group's flags in place of the command's parameter of that name, which then gets the group's value."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        flags = {name: inspect.signature(group).parameters for name, group in groups.items()}

        @wraps(command)
        def with_flags(**given: Any) -> None:
            for name, group in groups.items():
                given[name] = group(**{flag: given.pop(flag) for flag in flags[name]})
            command(**given)

        parameters = [
            flag.replace(kind=inspect.Parameter.KEYWORD_ONLY)
            for name, own in inspect.signature(command).parameters.items()
            for flag in (flags[name].values() if name in flags else [own])
        ]
        vars(with_flags)["__signature__"] = inspect.Signature(parameters)
        with_flags.__annotations__ = {parameter.name: parameter.annotation for parameter in parameters}
        return with_flags

    return decorate


def _limit(what: str) -> Any:
    return Option(metavar="N", min=1, help=f"Limit on {what}.")


def reading(
    pages: Annotated[str | None, Option(metavar="1,3-5,8-", help="Only these pages.")] = None,
    password: Annotated[str | None, Option(metavar="P", envvar="TABX_PASSWORD", help="Opens locked files.")] = None,
    areas: Annotated[
        list[str] | None,
        Option(
            "--area",
            metavar="PAGES:x0,y0,x1,y1",
            help="Read the table in this box, in points from the top left, in place of detection. Repeatable.",
        ),
    ] = None,
    locale: Annotated[
        str | None,
        Option(metavar="NAME", help="How numbers and dates are written, such as en_US or de_DE. By default inferred."),
    ] = None,
    templates: Annotated[
        list[str] | None,
        Option("--template", metavar="FILE", help="Read only the tables that it names, in its way. Repeatable."),
    ] = None,
    corrections: Annotated[
        str | None,
        Option(metavar="DIR", envvar="TABX_CORRECTIONS", help="Where corrections are kept, if not beside the input."),
    ] = None,
    no_stitch: Annotated[
        bool, Option("--no-stitch", help="Keep the pieces of a table that crosses pages apart.")
    ] = False,
    recheck: Annotated[
        bool, Option("--recheck/--no-recheck", help="Whether a second network looks at doubtful lines and merges.")
    ] = DEFAULTS.recheck,
    ocr: Annotated[str, Option(metavar="auto|always|never", help="Which pages are read from their pixels.")] = "auto",
    ocr_models: Annotated[
        str | None, Option(metavar="DIR", help="A folder of OCR models; also TABX_OCR_MODELS.")
    ] = None,
    lang: Annotated[str | None, Option(metavar="CODE", help="The language of scanned text, such as en or ch.")] = None,
    max_file_mb: Annotated[int, _limit("a file's size")] = DEFAULTS.limits.file_mb,
    max_pages: Annotated[int, _limit("a file's pages")] = DEFAULTS.limits.pages,
    max_megapixels: Annotated[int, _limit("a page's picture")] = DEFAULTS.limits.megapixels,
    max_words: Annotated[int, _limit("a page's words")] = DEFAULTS.limits.words_per_page,
) -> Options:
    return parse_options(
        pages=pages,
        password=password,
        areas=areas or (),
        locale=locale,
        templates=templates or (),
        corrections=corrections,
        stitch=not no_stitch,
        recheck=recheck,
        ocr=ocr,
        ocr_models=ocr_models,
        lang=lang,
        limits=Limits(file_mb=max_file_mb, pages=max_pages, megapixels=max_megapixels, words_per_page=max_words),
    )


def writing(
    data_only: Annotated[
        bool, Option("--data-only", help="Leave titles, notes and remarks out of XLSX, HTML and Markdown.")
    ] = False,
    plain_numbers: Annotated[bool, Option("--plain-numbers", help="Write (1,204.50) as -1204.5.")] = False,
    delimiter: Annotated[str, Option(metavar="CHAR", help="One character, or tab.")] = ",",
    bom: Annotated[bool, Option("--bom", help="Start with a byte-order mark, for Excel.")] = False,
    repeat_spans: Annotated[bool, Option("--repeat-spans", help="Repeat a spanning cell in each slot.")] = False,
    raw: Annotated[bool, Option("--raw", help="Leave formula-like text unescaped.")] = False,
) -> ExportOptions:
    return ExportOptions(
        data_only=data_only,
        delimiter=parse_delimiter(delimiter),
        plain_numbers=plain_numbers,
        bom=bom,
        repeat_spans=repeat_spans,
        raw=raw,
    )


def workers(
    jobs: Annotated[
        int | None, Option("--jobs", "-j", metavar="N", min=1, help="Worker processes. By default one a core.")
    ] = None,
    timeout: Annotated[
        float | None, Option(metavar="SECONDS", help="Fail a file that takes the workers longer.")
    ] = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Use the workers of this Dask scheduler.")] = None,
) -> WorkerOptions:
    if timeout is not None and not timeout > 0:
        raise UsageError("--timeout", f"{timeout:g} is not above 0", "Give seconds, such as 300")
    if jobs and scheduler:
        raise UsageError("--jobs", "does not go with --scheduler", "Size the cluster with dask worker --nthreads")
    return WorkerOptions(jobs=jobs or usable_cores(), timeout_s=timeout, scheduler=scheduler)


def patterns(
    include: Annotated[list[str] | None, Option(metavar="PATTERN", help="Only files that match. Repeatable.")] = None,
    exclude: Annotated[list[str] | None, Option(metavar="PATTERN", help="Leave out what matches. Repeatable.")] = None,
) -> Patterns:
    return Patterns(include or (), exclude or ())
