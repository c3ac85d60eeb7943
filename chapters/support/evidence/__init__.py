"""The published figures, the stored runs, and the rules behind the verdicts."""
