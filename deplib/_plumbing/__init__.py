"""What any program needs. Nothing here knows about flow shops, and a reader of DEP can skip it.

- ``checks`` looks at users' arguments.
- ``files`` writes safely, and ``table`` keeps the CSV files that people edit.
- ``supervisor`` minds time limits, progress bars and Ctrl-C, by a ``clock`` that leaves out compilation.
- ``cache`` keeps compiled code on disk.
"""
