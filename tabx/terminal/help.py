"""`--help`, with the flags in sections by what the user is doing."""

from typing import Any

from typer.core import TyperCommand, TyperOption

SECTIONS = {
    "Common": "--to --output --combine --tidy --template --save-template --password --data-only --force --quiet",
    "Finding a table": "--match --index --pages",
    "When a table comes out wrong": "--corrections --area --locale --no-stitch --recheck --min-confidence",
    "The review page": "--no-browser --port",
    "CSV files": "--plain-numbers --delimiter --bom --repeat-spans --raw",
    "Scans and photos": "--ocr --lang --ocr-models",
    "Folders": "--include --exclude --dry-run --retry-failed --reconvert",
    "Workers": "--jobs --timeout --scheduler",
    "Limits": "--max-file-mb --max-pages --max-megapixels --max-words",
}


class SectionedCommand(TyperCommand):
    def collect_usage_pieces(self, ctx: Any) -> list[str]:
        return ["[OPTIONS]", *(str(each.metavar) for each in self.params if not isinstance(each, TyperOption))]

    def format_options(self, ctx: Any, formatter: Any) -> None:
        options = (each for each in self.get_params(ctx) if each.opts[0].startswith("-"))
        lines = {each.opts[0]: line for each in options if (line := each.get_help_record(ctx))}
        sections = {
            title: [lines.pop(flag) for flag in flags.split() if flag in lines] for title, flags in SECTIONS.items()
        }
        sections["Other" if any(sections.values()) else "Options"] = list(lines.values())
        for title, section in sections.items():
            if section:
                with formatter.section(title):
                    formatter.write_dl(section)
