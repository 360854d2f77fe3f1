"""The live page. It needs the extra `ui`, and only `gearforge ui` imports it."""
