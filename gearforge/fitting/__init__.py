"""From a design's options to teeth that fit each other and the printer, whatever their kind."""
