"""The solid of a part, made with CadQuery's kernel, and its tessellation."""
