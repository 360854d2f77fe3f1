"""Checks on the mesh that is exported: is it sound, is it the right size, does it roll, will it print."""
