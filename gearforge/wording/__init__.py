"""The words for faults, remedies and verdicts, with options spelt as this user writes them."""
