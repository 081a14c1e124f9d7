"""From a file to life data: file → Table → Roles → LifeData."""
