"""What every layer shares: array types, poses, root finding, rounding, faults and errors."""
