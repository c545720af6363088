#!/usr/bin/python3
"""Work against error for every time scheme, on one core, as tables and in time_schemes.svg.

Each problem is a wave in a sheet of heart. The error is the relative L2 difference of the probes
from a second-order run with a far shorter step on the same mesh. The work is the run's CPU time,
less that of a run of no steps. Needs python3-matplotlib.
"""
import dataclasses
import pathlib
from typing import Any

import numpy as np

import figure
from measure import HERE, Setup, parser, print_table

SPLITTING = 'method=operator_splitting'
SCHEMES = {
    'semi_implicit': ['method=semi_implicit'],
    'Godunov': [SPLITTING],
    'implicit, theta 1': ['method=implicit'],
    'linearly_implicit': ['method=linearly_implicit'],
    'quasi_implicit': ['method=quasi_implicit'],
    'bdf2': ['method=bdf2'],
    'Strang': [SPLITTING, 'split_fraction=0.5', 'theta=0.5'],
    'implicit, theta 0.5': ['method=implicit', 'theta=0.5'],
}
# These schemes are expensive, so they are not run with the shortest step.
COSTLY = ['implicit, theta 1', 'implicit, theta 0.5', 'linearly_implicit', 'quasi_implicit']


@dataclasses.dataclass
class Problem:
    name: str
    title: str
    steps: list[float]
    signal: str  # the ending of the columns that are compared


PROBLEMS = [
    Problem('sheet_in_torso', 'Mitchell-Schaeffer, bidomain: potentials in the torso',
            [0.5, 0.25, 0.125, 0.0625], '.u'),
    Problem('human_sheet', 'ten Tusscher, monodomain: V_m', [0.1, 0.05, 0.025, 0.0125], '.vm'),
]


def signals(folder: pathlib.Path, ending: str) -> Any:
    table: Any = np.genfromtxt(folder / 'probes.csv', delimiter=',', names=True, deletechars='')
    return np.array([table[name] for name in table.dtype.names or () if name.endswith(ending)])


def compare_schemes(setup: Setup, problem: Problem, panel: Any) -> None:
    def run(scheme: str, step: float, *more: str) -> tuple[float, Any]:
        settings = [f'scheme.{setting}' for setting in SCHEMES[scheme]]
        usage, _ = setup.ecgsim(problem.name, [*settings, f'time.step={step}', *more])
        return usage.cpu, signals(setup.output / problem.name, problem.signal)

    _, limit = run('Strang', problem.steps[-1] / 8, 'scheme.coupling=full')
    rows = []
    for scheme in SCHEMES:
        overhead, _ = run(scheme, problem.steps[0], 'time.end=0')
        steps = problem.steps[:-1] if scheme in COSTLY else problem.steps
        results = [run(scheme, step) for step in steps]
        work = [cpu - overhead for cpu, _ in results]
        if scheme not in COSTLY:  # too quick to time, so scale from a longer run
            cpu, _ = run(scheme, steps[-1] / 4)
            work = [(cpu - overhead) * steps[-1] / 4 / step for step in steps]
        errors = [np.linalg.norm(signal - limit) / np.linalg.norm(limit) for _, signal in results]
        rows.append([scheme, *(f'{100 * error:.2g}%' for error in errors),
                     *[''] * (len(problem.steps) - len(steps)),
                     f'{np.log2(errors[-2] / errors[-1]):.2f}', f'{work[2]:.2f}'])
        panel.loglog(work, errors, 'o-', markersize=3, label=scheme)
    print(f'\n{problem.title}')
    print_table(['scheme', *(f'{step} ms' for step in problem.steps), 'order',
                 f'CPU s at {problem.steps[2]} ms'], rows)
    panel.set(title=problem.title, xlabel='CPU seconds', ylabel='relative error')


def main() -> None:
    options = parser(__doc__, takes_case=False).parse_args()
    picture, panels = figure.panels(len(PROBLEMS))
    for problem, panel in zip(PROBLEMS, panels):
        compare_schemes(Setup.of(options, HERE / f'{problem.name}.ini'), problem, panel)
    panels[-1].legend(frameon=False, loc='upper left', bbox_to_anchor=(1, 1))
    figure.save(picture, options.output / 'time_schemes.svg')


if __name__ == '__main__':
    main()
