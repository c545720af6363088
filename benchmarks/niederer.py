#!/usr/bin/python3
"""Runs the slab of Niederer et al. (2011) on several meshes, on one core.

Prints the activation times at its corners and the cost, and draws the activation along its diagonal
into niederer.svg, for which it needs python3-matplotlib. The finest mesh takes some minutes.
"""
import math

import figure
from measure import HERE, Setup, parser, print_table

FAR_CORNER = (20, 7, 3)  # mm
SHARES = [k / 20 for k in range(21)]
DIAGONAL = [f'probes.d{k}=' + ','.join(str(share * x) for x in FAR_CORNER)
            for k, share in enumerate(SHARES)]
POINTS = [f'P{k}' for k in range(1, 9)] + ['centre']


def main() -> None:
    arguments = parser(__doc__, takes_case=False)
    arguments.add_argument('--sizes', nargs='+', type=float, default=[0.5, 0.2, 0.1], metavar='MM')
    arguments.add_argument('--steps', nargs='+', type=float, default=[0.05], metavar='MS')
    options = arguments.parse_args()
    setup = Setup.of(options, HERE.parent / 'examples' / 'niederer.ini')
    picture, (panel,) = figure.panels(1)
    rows = []
    for size in options.sizes:
        for step in options.steps:
            usage, summary = setup.ecgsim(f'niederer_{size}_{step}', [
                f'geometry.mesh_size={size}', f'time.step={step}', *DIAGONAL])
            times = {name: time or math.nan
                     for name, time in summary['probe_activation_ms'].items()}
            cost = 1e9 * usage.cpu / (summary['mesh']['heart_nodes'] * summary['steps'])
            rows.append([f'{size}', f'{step}', *(f'{times[name]:.2f}' for name in POINTS),
                         f'{usage.cpu:.1f}', f'{cost:.0f}'])
            panel.plot([share * math.hypot(*FAR_CORNER) for share in SHARES],
                       [times[f'd{k}'] for k in range(len(SHARES))], label=f'{size} mm, {step} ms')
    print_table(['mesh, mm', 'step, ms', *POINTS, 'CPU s', 'ns per node and step'], rows)
    panel.set(xlabel='distance from P1 towards P8, mm', ylabel='activation time, ms')
    panel.legend(frameon=False)
    figure.save(picture, setup.output / 'niederer.svg')


if __name__ == '__main__':
    main()
