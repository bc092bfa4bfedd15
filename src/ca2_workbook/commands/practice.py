"""ca2-workbook practice"""

from argparse import ArgumentParser, Namespace

from ca2_workbook.commands import DONE
from ca2_workbook.commands.options import add_output_options
from ca2_workbook.files.paths import one_path, quoted_for_shell

PURPOSE = "write a Project L3 paper to sit: the question, its data and a marking checklist"


def add_arguments(command: ArgumentParser) -> None:
    command.add_argument(
        "--seed",
        type=int,
        metavar="N",
        help="set another basis, the same for the same whole number",
    )
    add_output_options(command)


def run(options: Namespace) -> int:
    from ca2_workbook.deliverables.practice import write_paper

    paper = write_paper(options.seed, one_path(options.output_dir), options.force)
    for path in paper:
        print(f"Wrote {path}")
    basis = quoted_for_shell(paper.basis)
    print(f"\nSit the question, starting from a copy of {paper.data.name}. Then:")
    print(f"  ca2-workbook mark YOUR_ATTEMPT.xlsx --basis {basis}")
    print("For the model answer, to compare:")
    print(f"  ca2-workbook build {basis}")
    return DONE
