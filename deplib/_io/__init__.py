"""People's files: ``reading`` takes tables in, and ``schedule_file`` writes schedules in the same ``units``."""
