"""CMake refuses a system or a hypre that ecgsim cannot use, and says what to do."""
import subprocess

from harness import PROJECT


def refusal(build, *options):
    done = subprocess.run(['cmake', '-S', PROJECT, '-B', build, *options], capture_output=True,
                          text=True, timeout=600)
    assert done.returncode != 0 and done.stderr.count('CMake Error') == 1, done.stderr
    return ' '.join(done.stderr.split())


def test_another_system_than_linux_is_refused(tmp_path):
    assert 'needs Linux, and this system is FreeBSD' in refusal(tmp_path,
                                                                '-DCMAKE_SYSTEM_NAME=FreeBSD')


def test_a_hypre_that_cannot_be_used_is_refused(tmp_path):
    for macro, words in [('USING_CUDA', 'for GPUs'), ('USING_HIP', 'for GPUs'),
                         ('SEQUENTIAL', 'without MPI'), ('SINGLE', 'real doubles')]:
        (tmp_path / 'HYPRE_config.h').write_text(
            f'/* #undef HYPRE_USING_GPU */\n#define HYPRE_{macro} 1\n')
        assert words in refusal(tmp_path / 'build', f'-DHYPRE_INCLUDE_DIR={tmp_path}')
