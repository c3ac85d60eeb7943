"""The five jobs that the book works by hand. They are made up."""

import deplib

BAKERY = deplib.Instance(
    [[5, 4, 6], [6, 4, 1], [2, 3, 1], [1, 6, 1], [2, 6, 5]],
    name="bakery",
    job_names=["Apple pie", "Bagels", "Cookies", "Donuts", "Eclairs"],
    machine_names=["Mix", "Bake", "Pack"],
)
