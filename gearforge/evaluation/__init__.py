"""Measured runs against the prediction: from logs and lives to friction, a fatigue curve and a material file."""
