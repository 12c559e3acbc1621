"""Quarto runs this after rendering, to add the math font and the notebooks for download."""

import os

if "STEREOROT_BUILD" not in os.environ:  # `stereorot build` does it from the true sources.
    from explorable.site import finish

    finish(".", os.environ["QUARTO_PROJECT_OUTPUT_DIR"])
