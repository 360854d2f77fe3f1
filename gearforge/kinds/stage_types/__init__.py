"""What a search may choose from: the need, and a module for each type of stage, with its teeth as arrays."""
