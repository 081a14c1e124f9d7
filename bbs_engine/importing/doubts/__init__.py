"""Second thoughts about a reading. A doubt stops no command, and stays until the user settles it."""
