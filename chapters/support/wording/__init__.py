"""Captions, and sentences that are computed from the evidence."""
