"""Readers of users' files, writers of the formats, and the slicer."""
