"""The report: its types, and how a plan becomes one."""
