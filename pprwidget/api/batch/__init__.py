"""Many seeds at once: `scan`, `survey` and `find_modules`."""
