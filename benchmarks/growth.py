#!/usr/bin/env python3
"""How the cost of a step grows with the mesh, and how the counts grow with the ranks.

Each run takes a few steps on the `amg` path, unless --set says otherwise. The ranks may outnumber
the cores, so their table has counts and no times. An empty --sizes or --ranks leaves its table out.
"""
from typing import Sequence

from measure import Json, Setup, iterations, parser, print_table

STEP_STAGES = ['cells', 'vm', 'ue', 'torso']


def size_row(setup: Setup, size: str) -> list[str]:
    usage, summary = setup.ecgsim('size', size.split())
    elements, peak = summary['mesh']['elements'], summary['memory']['total_bytes']
    stepping = sum(summary['stages'][stage]['seconds'] for stage in STEP_STAGES)
    # The stages are timed by the wall clock, which also counts time spent in other programs.
    busy = min(1, usage.cpu / usage.wall)
    step = busy * stepping / summary['steps']
    return [size, f'{elements:,}', f"{summary['mesh']['nodes']:,}",
            f"{busy * (summary['seconds'] - stepping):.1f}", f'{1e3 * step:.1f}',
            f'{1e9 * step / elements:.0f}', f'{peak / 1e6:.0f}', f'{peak / elements:.0f}',
            iterations(summary)]


def print_sizes(setup: Setup, sizes: Sequence[str]) -> None:
    print_table(['mesh', 'elements', 'nodes', 'set-up, s', 'step, ms', 'ns per element', 'peak, MB',
                 'bytes per element', 'iterations per solve'],
                [size_row(setup, size) for size in sizes])


def counts(summary: Json) -> dict[str, str]:
    figures = {**summary['partition'], **summary['communication']}
    return {'ranks': str(summary['ranks']), 'iterations per solve': iterations(summary),
            **{name.replace('_', ' '): f'{value:.{0 if value >= 100 else 2}f}'
               for name, value in figures.items()},
            'largest rank, MB': f"{summary['memory']['largest_rank_bytes'] / 1e6:.0f}"}


def print_ranks(setup: Setup, ranks: Sequence[int]) -> None:
    rows = [counts(setup.ecgsim('ranks', [], count)[1]) for count in ranks]
    print_table(list(rows[0]), [list(row.values()) for row in rows])


def main() -> None:
    made = parser(str(__doc__))
    made.add_argument('--sizes', nargs='*', metavar='SETTINGS',
                      default=[f'mesh.refine={count}' for count in range(3)],
                      help='the settings of each mesh; by default mesh.refine=0, 1 and 2')
    made.add_argument('--ranks', nargs='*', type=int, default=[1, 2, 4, 8, 16, 32], metavar='N')
    made.add_argument('--end', default='5 ms', help='the end time of each run; by default 5 ms')
    options = made.parse_args()
    options.set = ['solver.linear=amg', f'time.end={options.end}', *options.set]
    setup = Setup.of(options)
    print(setup.case, *setup.settings)
    if options.sizes:
        print_sizes(setup, options.sizes)
    if options.ranks:
        print_ranks(setup, options.ranks)


if __name__ == '__main__':
    main()
