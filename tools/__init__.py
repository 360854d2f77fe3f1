"""Scripts for those who work on gearforge. They are not installed."""
