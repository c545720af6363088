"""Stands in for ecgsim when test_docs.py runs the manual's commands, and makes each case small.

usage: shrink.py ECGSIM CACHE_FOLDER ARGUMENT...

The command keeps its own arguments, and gets the settings of the first rule that matches it.
"""
import os
import re
import sys

COARSE_THORAX = ['geometry.heart_mesh_size=6', 'geometry.torso_mesh_size=40']
# A mesh this coarse cannot be calibrated to a conduction velocity.
FEW_STEPS = ['time.end=2', 'conduction.start=0', 'heart.velocity_along=', 'heart.velocity_across=']
CACHED_THORAX = [*COARSE_THORAX, 'mesh.cache_file={cache}/thorax.nc']
FIRST_LEVEL = ['study.levels=1']

# A regular expression for the command's arguments, and the settings that it adds.
RULES = [
    (r'^(new|keys|cell|plot|compare)\b|^mesh (--heart|\S+\.(msh|geo))|fitzhugh_nagumo', []),
    (r'^mesh thorax', COARSE_THORAX),
    (r'\bown\.ini', FEW_STEPS),
    (r'convergence_1d/profile', ['time.end=0.1']),
    (r'convergence_1d/', [*FIRST_LEVEL, 'time.end=0.1', 'study.reference.time.step=0.01']),
    (r'discontinuous/(sheet|heart_torso)', ['time.end=1']),
    (r'discontinuous/|manufactured', FIRST_LEVEL),
    (r'eikonal|^sweep', [*CACHED_THORAX, 'time.end=100']),
    (r'--resume', [*CACHED_THORAX, *FEW_STEPS, 'time.end=4']),
    (r'', [*CACHED_THORAX, *FEW_STEPS])]
# These options get a smaller value wherever a command has them.
SMALLER_VALUES = {'--heart-size': '6', '--torso-size': '45', '--beats': '2'}

if __name__ == '__main__':
    program, cache, *arguments = sys.argv[1:]
    settings = next(added for pattern, added in RULES if re.search(pattern, ' '.join(arguments)))
    arguments = [SMALLER_VALUES.get(before, argument)
                 for before, argument in zip(['', *arguments], arguments)]
    os.execv(program, [program, *arguments,
                       *(f'--set={setting.format(cache=cache)}' for setting in settings)])
