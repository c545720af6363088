#!/usr/bin/python3
"""The error in conduction velocity against CPU time, for each space, along and across the fibres.

Each run sends a plane wave down a bar some nodes wide. Its cost is that of the steps alone, for
each cubic millimetre and millisecond. The true velocity is that of degree 3 on a fine strip at the
same step, so the errors are those of the space.
"""
import dataclasses
import math
import pathlib
from typing import Sequence

import numpy as np

import figure
from measure import HERE, Setup, parser, print_table

FIBRES = {'along': '1, 0, 0', 'across': '0, 1, 0'}
# The mesh sizes in mm for each degree. Degree 0 stands for continuous linear elements.
SIZES = {'along': [(0.5, 0.25, 0.125, 0.0625), (0.5, 0.25, 0.125), (1, 0.5, 0.25), (1, 0.5, 0.25)],
         'across': [(0.25, 0.125, 0.0625, 0.03125), (0.25, 0.125, 0.0625),
                    (0.25, 0.125, 0.0625), (0.25, 0.125)]}
NAMES = ['continuous, degree 1', *(f'discontinuous, degree {p}' for p in (1, 2, 3))]
ROUGH_VELOCITY = {'along': 0.6, 'across': 0.2}  # mm/ms, to size the bars
STEPPING = ('cells', 'vm', 'ue')


@dataclasses.dataclass
class Outcome:
    velocity: float  # NaN if the wave did not reach every probe
    cost: float  # CPU seconds for each mm3 and ms


def send_wave(setup: Setup, axis: str, degree: int, size: float, dimension: int = 3) -> Outcome:
    reach = ROUGH_VELOCITY[axis]  # mm travelled in 1 ms, which is about the front's width
    stimulated, margin = max(2 * reach, size), max(2 * reach, 1.5 * size)
    stations = stimulated + margin + np.linspace(0, max(3 * reach, 8 * size), 12)
    length, width = stations[-1] + margin, (3 if degree else 10) * size
    points = [(x, y * width, z * width * (dimension - 2))
              for x in stations for y in (0.25, 0.75) for z in (0.25, 0.75)]
    end = math.ceil(2 + 1.3 * stations[-1] / reach)
    usage, summary = setup.ecgsim(f'{axis}_{degree}_{size}', [
        f'constants.stimulated={stimulated}', f'geometry.dimension={dimension}',
        f'geometry.length={length}', f'geometry.width={width}', f'geometry.mesh_size={size}',
        f'fibres.direction={FIBRES[axis]}', f'time.end={end}', 'output.ecg_interval=1',
        *(['space.method=discontinuous', f'space.degree={degree}'] if degree else []),
        *(f'probes.p{i}={x}, {y}, {z}' for i, (x, y, z) in enumerate(points))])
    times = np.array([summary['probe_activation_ms'][f'p{i}'] for i in range(len(points))], float)
    positions = np.array(points)[:, 0] - np.mean(stations)
    seconds = sum(summary['stages'][stage]['seconds'] for stage in STEPPING)
    return Outcome(positions @ positions / (positions @ times),
                   seconds * usage.cpu / usage.wall / (length * width**2 * end))


def draw(path: pathlib.Path, curves: dict[str, list[Sequence[tuple[float, ...]]]]) -> None:
    picture, panels = figure.panels(2)
    for panel, (axis, spaces) in zip(panels, curves.items()):
        for name, runs in zip(NAMES, spaces):
            _, costs, errors = zip(*runs)
            panel.loglog(costs, np.abs(errors), 'o-', label=name)
            for size, cost, error in runs:
                panel.annotate(f'{size:.2g}', (cost, abs(error)), (4, 4),
                               textcoords='offset points', size=8)
        panel.set(title=f'{axis} the fibres; mesh sizes in mm', xlabel='CPU ms per mm³ and ms')
    panels[0].set_ylabel('error in velocity, %')
    panels[0].legend(frameon=False)
    figure.save(picture, path)


def main() -> None:
    setup = Setup.of(parser(__doc__, takes_case=False).parse_args(), HERE / 'velocity.ini')
    curves: dict[str, list[Sequence[tuple[float, ...]]]] = {}
    for axis, spaces in SIZES.items():
        true = send_wave(setup, axis, 3, ROUGH_VELOCITY[axis] / 8, dimension=2).velocity
        curves[axis], rows = [], []
        for degree, sizes in enumerate(spaces):
            outcomes = [send_wave(setup, axis, degree, size) for size in sizes]
            runs = [(size, 1e3 * one.cost, 100 * (one.velocity / true - 1))
                    for size, one in zip(sizes, outcomes)]
            curves[axis].append(runs)
            rows += [[NAMES[degree], f'{size:g}',
                      'stalled' if math.isnan(error) else f'{error:+.1f}%', f'{cost:.3g}']
                     for size, cost, error in runs]
        print_table([f'{axis}: {true:.4f} m/s', 'h (mm)', 'error', 'CPU ms per mm3 and ms'], rows)
    draw(setup.output / 'velocity.svg', curves)


if __name__ == '__main__':
    main()
