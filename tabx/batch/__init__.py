"""From inputs to files: naming the outputs, converting one input, and writing safely."""
