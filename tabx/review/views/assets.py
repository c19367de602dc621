"""The pages' own markup, styles and scripts."""

from importlib.resources import files


def static_files() -> dict[str, bytes]:
    """By their paths within `static`."""
    found, folders = {}, [("", files("tabx.review") / "static")]
    for path, folder in folders:
        for each in folder.iterdir():
            if each.is_dir():
                folders.append((f"{path}{each.name}/", each))
            else:
                found[path + each.name] = each.read_bytes()
    return found
