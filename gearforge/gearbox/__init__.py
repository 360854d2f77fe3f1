"""The whole unit round a gearset, as plain data: housing, carriers, shafts, bearings, screws and their order."""
