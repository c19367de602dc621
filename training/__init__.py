"""Generators, networks and the loop that trains them. Not part of the wheel."""

import os

os.environ["ORT_DISABLE_TELEMETRY"] = "1"  # read when onnxruntime is imported
