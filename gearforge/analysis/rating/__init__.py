"""Whether the gears will last: forces, temperature and strength of plastic gears, after VDI 2736."""
