"""``deplib evaluate``."""

import argparse
from typing import Any

import numpy as np

from .arguments import add_input_and_output, load_instance
from .report import announce, report
from .sequences import parsed


def add_to(commands: Any) -> None:
    about = "Score a sequence, or by default the order in which the file lists its jobs."
    command = commands.add_parser("evaluate", help="score a given sequence", description=about)
    command.set_defaults(run=run)
    about = 'job names, or numbers from 1, joined by spaces, commas, dashes or arrows; quote arrows: "B -> A"'
    about += "; begin with names: or numbers: if they could be either"
    command.add_argument("--sequence", nargs="+", metavar="JOB", help=about)
    add_input_and_output(command)


def run(arguments: argparse.Namespace) -> None:
    instance = load_instance(arguments)
    announce(instance, arguments)
    given = arguments.sequence
    order = np.arange(instance.jobs) if given is None else parsed(instance.job_names, given)
    report(instance, order, arguments, {}, "")
