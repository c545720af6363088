"""What the benchmark scripts share: their options, running a program, and printing a table."""
import argparse
import dataclasses
import json
import os
import pathlib
import subprocess
import sys
import tempfile
import time
from typing import Any, Optional, Sequence, Union

HERE = pathlib.Path(__file__).resolve().parent
THORAX = HERE / 'thorax.ini'
Json = dict[str, Any]
Word = Union[str, int, pathlib.Path]

ENVIRONMENT = dict(os.environ, OPENBLAS_NUM_THREADS='1', OMP_NUM_THREADS='1',
                   OMP_THREAD_LIMIT='1', OMPI_ALLOW_RUN_AS_ROOT='1',
                   OMPI_ALLOW_RUN_AS_ROOT_CONFIRM='1')


@dataclasses.dataclass
class Usage:
    """The resources that a command and all its processes use, from its start to its exit."""
    wall: float
    cpu: float
    peak_bytes: float  # of its largest process
    output: str


def measure(*words: Word) -> Usage:
    command = [str(word) for word in words]
    print('$', *command, file=sys.stderr, flush=True)
    with tempfile.TemporaryFile('w+') as output, tempfile.TemporaryFile('w+') as errors:
        began = time.monotonic()
        child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=errors,
                                 env=ENVIRONMENT)
        _, status, usage = os.wait4(child.pid, 0)
        wall = time.monotonic() - began
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        if child.returncode != 0:
            sys.exit(f'{errors.read()}That command ended with status {child.returncode}.')
        return Usage(wall, usage.ru_utime + usage.ru_stime, 1024 * usage.ru_maxrss, output.read())


def parser(description: str, takes_case: bool = True) -> argparse.ArgumentParser:
    made = argparse.ArgumentParser(description=description,
                                   formatter_class=argparse.RawDescriptionHelpFormatter)
    if takes_case:
        made.add_argument('case', nargs='?', type=pathlib.Path, default=THORAX,
                          help='by default thorax.ini, beside this script')
    made.add_argument('--set', action='append', default=[], metavar='SECTION.KEY=VALUE',
                      help='changes a setting for every run; may be repeated')
    made.add_argument('--build', type=pathlib.Path, metavar='DIR',
                      help="a CMake folder in which the target 'benchmarks' has been built; by "
                      "default the project's build/ is brought up to date")
    made.add_argument('--output', type=pathlib.Path, default='benchmark.out', metavar='DIR',
                      help='where the runs leave their results')
    return made


@dataclasses.dataclass
class Setup:
    case: pathlib.Path
    settings: list[str]
    build: pathlib.Path
    output: pathlib.Path

    @staticmethod
    def of(options: argparse.Namespace, case: Optional[pathlib.Path] = None) -> 'Setup':
        build = options.build or HERE.parent / 'build'
        if not options.build:
            measure('cmake', '-S', HERE.parent, '-B', build)
            measure('cmake', '--build', build, '--target', 'benchmarks', '--parallel', 2)
        setup = Setup(case or options.case, options.set, build.resolve(), options.output)
        if setup.case == THORAX:
            setup.mesh_once()
        return setup

    def mesh_once(self) -> None:
        """Caches the mesh of a built-in model, so that Gmsh's time enters no measurement."""
        self.output.mkdir(parents=True, exist_ok=True)
        self.settings = [f"mesh.cache_file={self.output.resolve() / 'mesh.nc'}", *self.settings]
        measure(self.build / 'ecgsim', 'check', self.case,
                *(f'--set={one}' for one in self.settings))

    def ecgsim(self, name: str, settings: Sequence[str], ranks: int = 1) -> tuple[Usage, Json]:
        """Runs into the folder `name`, and gives the run's summary too."""
        launcher: list[Word] = ['mpirun', '--oversubscribe', '-n', ranks] if ranks > 1 else []
        overrides = [f'--set={one}' for one in [*self.settings, *settings]]
        usage = measure(*launcher, self.build / 'ecgsim', self.case, '--overwrite', '--output',
                        self.output / name, *overrides)
        return usage, json.loads((self.output / name / 'summary.json').read_text())


def iterations(summary: Json) -> str:
    """The mean iterations per solve, for each solver that runs more than once."""
    return ', '.join(f"{name} {solver['iterations_per_solve']:.1f}"
                     for name, solver in summary['solvers'].items() if solver['solves'] > 1)


def print_table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    """Prints a Markdown table."""
    widths = [max(map(len, column)) for column in zip(header, *rows)]
    print()
    for row in [header, ['-' * width for width in widths], *rows]:
        print('|', ' | '.join(cell.ljust(width) for cell, width in zip(row, widths)), '|')
    print(flush=True)
