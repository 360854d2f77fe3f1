"""What carries the teeth, as plain data: blanks, and the tools that cut them. No CAD kernel is needed yet."""
