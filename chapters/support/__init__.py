"""What several chapters share. It belongs to the book, and is no part of deplib.

- ``teaching``: the running example, its drawings, and the random draws that let a chapter's code match deplib's.
- ``evidence``: the published figures, the stored runs, and the rules behind the verdicts.
- ``tables`` sets a table under its caption, and ``prose`` ties the text's numbers to the code.
- ``readme`` copies the front page's findings into the README.
"""
