"""What carries the teeth, as plain shapes: the blank, and what is cut out of it. No CAD kernel is needed yet."""
