"""`--help`, with the flags in sections by what the user is doing."""

from click import Command, Context, HelpFormatter

SECTIONS = {
    "Common": "--to --output --combine --template --save-template --pages --password --data-only --force --quiet",
    "When a table comes out wrong": "--corrections --area --locale --no-stitch --recheck --min-confidence",
    "The review page": "--no-browser --port",
    "CSV files": "--plain-numbers --delimiter --bom --repeat-spans --raw",
    "Scans and photos": "--ocr --lang --ocr-models",
    "Folders": "--include --exclude --dry-run --retry-failed --reconvert",
    "Workers": "--jobs --timeout --scheduler",
    "Limits": "--max-file-mb --max-pages --max-megapixels --max-words",
}


class SectionedCommand(Command):
    def format_options(self, ctx: Context, formatter: HelpFormatter) -> None:
        lines = {each.opts[0]: line for each in self.get_params(ctx) if (line := each.get_help_record(ctx))}
        sections = {
            title: [lines.pop(flag) for flag in flags.split() if flag in lines] for title, flags in SECTIONS.items()
        }
        sections["Other"] = list(lines.values())
        for title, section in sections.items():
            if section:
                with formatter.section(title):
                    formatter.write_dl(section)
