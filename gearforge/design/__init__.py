"""What the user asks for: frozen, validated models, the presets, and the readers of their files."""
