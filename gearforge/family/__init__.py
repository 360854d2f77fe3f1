"""Many designs at once: their files, the workers that build them, and the summary."""
