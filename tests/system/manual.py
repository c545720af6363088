#!/usr/bin/python3
"""Runs the commands in the manual at full size, including the long ones, page by page.

usage: manual.py [PAGE.md]...

Each page runs in its own folder under ./manual.out, where its results stay. CONTRIBUTING.md
explains how blocks are marked. test_docs.py uses this module to run shrunken versions.
"""
import dataclasses
import os
import pathlib
import re
import shlex
import shutil
import subprocess
import sys

from harness import ECGSIM, PROJECT

PAGES = [*sorted(PROJECT.glob('*.md')), *sorted(PROJECT.glob('docs/*.md'))]
FENCE = re.compile(r'^```([^\n]*)\n(.*?)^```$', re.M | re.S)


@dataclasses.dataclass
class Block:
    language: str
    marks: dict[str, str]  # the words after the language, such as `long` or `needs=root`
    text: str


def blocks(page):
    for opening, text in FENCE.findall(page.read_text()):
        language, *words = opening.split() or ['']
        yield Block(language, dict(word.partition('=')[::2] for word in words), text)


def prepare_folder(folder, program):
    """Makes the folder look like the repository, and returns an environment for it."""
    (folder / 'bin').mkdir(parents=True)
    # Some examples write cache files beside themselves, so they are copied.
    shutil.copytree(PROJECT / 'examples', folder / 'examples')
    for name in 'benchmarks', 'docs', 'tests':
        (folder / name).symlink_to(PROJECT / name)
    (folder / 'build').symlink_to(os.environ.get('ECGSIM_BUILD', PROJECT / 'build'))
    (folder / 'bin' / 'ecgsim').write_text(f'#!/bin/sh\nexec {shlex.join(program)} "$@"\n')
    (folder / 'bin' / 'ecgsim').chmod(0o755)
    return dict(os.environ, HOME=str(folder), PATH=f"{folder / 'bin'}:{os.environ['PATH']}",
                OMPI_ALLOW_RUN_AS_ROOT='1', OMPI_ALLOW_RUN_AS_ROOT_CONFIRM='1')


def run_page(page, folder, program, include_long):
    """`program` is the command that stands for ecgsim. Returns the blocks that failed."""
    environment, failed = prepare_folder(folder, program), []
    for block in blocks(page):
        if 'file' in block.marks:
            (folder / block.marks['file']).write_text(block.text)
        left_out = 'needs' in block.marks or ('long' in block.marks and not include_long)
        if block.language != 'sh' or left_out:
            continue
        status = subprocess.run(['bash', '-exo', 'pipefail', '-c', block.text], cwd=folder,
                                env=environment, stdin=subprocess.DEVNULL).returncode
        if status != int(block.marks.get('status', 0)):
            failed.append(f'{page.name}: status {status} from\n{block.text}')
    return failed


def main(arguments):
    pages = [pathlib.Path(argument) for argument in arguments] or PAGES
    if not all(page.is_file() for page in pages):
        sys.exit(__doc__)
    failed = []
    for page in pages:
        folder = pathlib.Path('manual.out', page.resolve().parent.name, page.stem).resolve()
        shutil.rmtree(folder, ignore_errors=True)
        failed += run_page(page, folder, [ECGSIM], include_long=True)
    print(*failed, f'{len(failed)} blocks failed.', sep='\n')
    return 1 if failed else 0


if __name__ == '__main__':
    sys.exit(main(sys.argv[1:]))
