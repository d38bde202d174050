"""System combination, for files of translations and for the pipeline's engines alike."""
