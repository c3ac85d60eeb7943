"""Captions, and what is computed from the evidence for the reader.

- ``captions``, ``phrases`` and ``scorecard`` set tables, sentences and scorecards for any chapter.
- ``answers`` fills the chapter of verdicts.
- ``findings`` is the abstract of the front page and the README, and ``overview`` is its picture.
"""
