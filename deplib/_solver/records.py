"""A table of the best order found for each Taillard instance."""

from pathlib import Path

from .._core.instance import Instance, total_flow_time
from .._core.taillard import checked_result
from .._plumbing.checks import InputError, Order
from .._plumbing.files import locked
from .._plumbing.table import Table

_COLUMNS = ("instance", "total_flow_time", "command", "sequence")


def read_records(path: Path, name: str) -> tuple[Table, dict[int, int]]:
    """The table, and by line the values that it has for one instance."""
    try:
        table = Table(path, _COLUMNS)
        rows = {line: cells for line, cells in table.rows.items() if cells["instance"] == name}
        return table, {line: checked_result(cells)[0] for line, cells in rows.items()}
    except ValueError as error:
        raise InputError(f"{path} is not a valid table of records: {error}") from None


def keep_record(path: Path, instance: Instance, order: Order, command: str) -> None:
    """Store the order unless the table has one that is as good."""
    value = total_flow_time(instance, order)
    row = dict(zip(_COLUMNS, (instance.name, value, command, " ".join(map(str, order + 1)))))
    with locked(path):
        table, held = read_records(path, instance.name)
        if not held:
            later = (
                line for line, cells in table.rows.items() if instance.name < cells["instance"] <= "ta120"
            )
            table.put(row, next(later, None))
        elif value < min(held.values()):
            table.put(row, min(held, key=held.__getitem__), over=True)
        else:
            return
        table.save()
