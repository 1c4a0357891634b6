"""The version of perchlab, which the files that it writes record. CITATION.cff repeats it."""

VERSION = "0.3.0"
