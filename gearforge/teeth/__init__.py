"""Flanks: flat profiles, wrapped onto a cylinder, a plane or a cone, turned along a trace, and modified."""
