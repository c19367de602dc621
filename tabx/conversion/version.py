"""Names the code and the weights, which together decide what an input gives."""

import hashlib
from functools import cache

from tabx import __version__

DIGEST_CHARS = 12


@cache
def converter_version() -> str:
    """Such as "0.1.0+3f2a9c01b7de". Each network is held to these checksums when it is loaded."""
    from tabx.pipeline.networks import read_checksums, weights_folder

    checksums = sorted(read_checksums(weights_folder()))
    return f"{__version__}+{hashlib.sha256(b''.join(checksums)).hexdigest()[:DIGEST_CHARS]}"
