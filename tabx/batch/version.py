"""Names the code and the weights, which together decide what an input gives."""

import hashlib
from functools import cache

from tabx import __version__
from tabx.errors import WeightsError

DIGEST_CHARS = 12


@cache
def converter_version() -> str:
    """Such as "0.1.0+3f2a9c01b7de". Each network is held to these checksums when it is loaded."""
    from tabx.pipeline.networks import REMEDY, weights_folder

    path = weights_folder() / "SHA256SUMS"
    try:
        checksums = sorted(path.read_bytes().splitlines())
    except OSError as error:
        raise WeightsError(str(path), f"these weights cannot be read ({error.strerror})", REMEDY) from None
    return f"{__version__}+{hashlib.sha256(b''.join(checksums)).hexdigest()[:DIGEST_CHARS]}"
