"""Case files as people save them, and wrong ones, through the whole program."""
import resource

import pytest

import square
from harness import difference, ecgsim, overrides, refused, run, summary


def typed_freely(text):
    for plain, typed in [('[heart]', '  [ Heart ]  ; the wall'), ('uF/cm2', 'µF/cm²'),
                         ('sigma_i = 3 mS/cm', '\tSIGMA_I=3mS/cm'), ('2 mS/cm', '"0.2 S/m"'),
                         ('square.msh', "'côté gauche/square.msh'"), ('0.1 ms', '100 µs'),
                         ('mitchell_schaeffer', 'Mitchell_Schaeffer'),
                         ('x < 6.5', 'x < 6.5' + ' + 0' * 500)]:
        assert plain in text
        text = text.replace(plain, typed)
    return text.replace('\n', '\r\n')


@pytest.mark.parametrize('encoding', ['utf-8-sig', 'utf-16', 'cp1252'])
def test_a_case_saved_on_windows_gives_the_clean_ones_ecg(encoding, tmp_path):
    clean = run(square.write_case(tmp_path), tmp_path / 'clean')
    (tmp_path / 'côté gauche').mkdir()
    (tmp_path / 'square.msh').rename(tmp_path / 'côté gauche' / 'square.msh')
    (tmp_path / 'mon cœur.ini').write_bytes(typed_freely(square.CASE).encode(encoding))
    (tmp_path / 'electrodes.csv').write_bytes(
        'Électrodes;;;\r\nZ;X;Y;Name\r\n\r\n0;0,0;14;RA\r\n0;16,0;14;LA\r\n;;;\r\n0;12;0;"LL"\r\n'
        .encode(encoding))
    typed = run(tmp_path / 'mon cœur.ini', tmp_path / 'résultats 1')
    assert (typed / 'ecg.csv').read_text() == (clean / 'ecg.csv').read_text()


@pytest.mark.parametrize('ranks, plain, wrong, message', [
    (0, '[time]', '[tmie]', "case.ini:19: unknown section [tmie]; did you mean 'time'?"),
    (2, 'duration', 'duraton', "case.ini:17: unknown key 'duraton'"),
    (0, '[probes]', '[Leads]', 'case.ini:25: [leads] is given twice, first on line 22'),
    (0, 'end = 20 ms', '', "case.ini:19: [time] lacks the key 'end'"),
    (0, '1 uF/cm2', '1 uF', "case.ini:7: heart.capacitance: 'uF' is the wrong unit"),
    (0, 'x < 6.5', '(x < 6.5', 'case.ini:16: stimulus.edge.where'),
    (0, '0.1 ms', '0 ms', "case.ini:20: time.step: '0 ms' is out of range"),
    (3, '2 mS/cm', '15 - x - y mS/cm', 'case.ini:14: torso.tissue.sigma'),
    (3, 'x < 6.5', 'x < 1', 'edge'),
    (2, '8, 8', '80, 8', 'case.ini:26'),
    (2, 'electrodes.csv', 'none.csv', "case.ini:24: cannot open"),
])
def test_a_wrong_case_is_refused_and_touches_no_results(ranks, plain, wrong, message, tmp_path):
    case, kept = square.write_case(tmp_path), tmp_path / 'case.out' / 'ecg.csv'
    case.write_text(square.CASE.replace(plain, wrong))
    kept.parent.mkdir()
    kept.write_text('earlier')
    assert message in refused(case, '--overwrite', ranks=ranks, cwd=tmp_path)
    assert list(kept.parent.iterdir()) == [kept] and kept.read_text() == 'earlier'


def cap_memory_and_time():
    resource.setrlimit(resource.RLIMIT_DATA, (500 << 20, 500 << 20))
    resource.setrlimit(resource.RLIMIT_CPU, (20, 20))


@pytest.mark.parametrize('name, addition', [
    ('bytes', '#' * (5 << 20)),
    ('keys', ''.join(f'p{i} = 8, 8\n' for i in range(30000))),
    ('constants', '[constants]\n' + ''.join(f'c{i} = 1\n' for i in range(2000))),
    ('formula', '[initial]\nvm = 0' + '+x' * 20000),
    ('brackets', '[initial]\nvm = ' + '(' * 5000 + 'x' + ')' * 5000),
], ids=lambda value: value[:9])
def test_a_case_over_a_limit_is_refused_under_a_cap_on_memory_and_time(name, addition, tmp_path):
    case = square.write_case(tmp_path)
    case.write_text(square.CASE + addition)
    assert 'limit' in refused('check', case, preexec_fn=cap_memory_and_time)


def split_case(folder):
    """The square case as a file that includes the rest from another folder."""
    (folder / 'base').mkdir()
    square.write_case(folder / 'base').write_text(square.CASE.replace('12 mA/cm3', '1 mA/cm3'))
    (folder / 'top.ini').write_text('include = base/case.ini\n'
                                    '[stimulus.edge]\nstrength = 12 mA/cm3\n')
    return folder / 'top.ini'


def test_a_checkpoint_does_not_care_how_the_case_is_split(tmp_path):
    top, whole = split_case(tmp_path), square.write_case(tmp_path)
    out = run(whole, tmp_path / 'out', 'time.end=2', 'output.checkpoint_interval=2')
    assert 'stimulus.edge.strength was 12' in refused(tmp_path / 'base' / 'case.ini',
                                                      '--output', out, '--resume')
    ecgsim(top, '--output', out, '--resume', '--set', 'time.end=4', ranks=2)
    assert summary(out)['resumed_from_ms'] == 2
    unbroken = run(whole, tmp_path / 'unbroken', 'time.end=4')
    assert summary(out)['settings']['stimulus.edge'] == \
        summary(unbroken)['settings']['stimulus.edge']
    assert difference(out / 'ecg.csv', unbroken / 'ecg.csv') < 1e-4


def test_ranks_agree_on_a_fault_in_an_included_file(tmp_path):
    top = split_case(tmp_path)
    (tmp_path / 'base' / 'case.ini').write_text('# back\ninclude = ../top.ini\n')
    assert 'base/case.ini:2: the includes form a cycle' in refused('check', top, ranks=2)


def test_a_series_in_an_included_file_names_paths_from_there(tmp_path):
    top = split_case(tmp_path)
    with open(tmp_path / 'base' / 'case.ini', 'a') as base:
        base.write('[study]\nlevels = 1\n[study.reference]\nmesh.file = square.msh\n')
    assert 'the case can run' in ecgsim('check', top).stdout


def test_stored_files_keep_the_older_name_of_a_key(tmp_path):
    case, eikonal = square.write_case(tmp_path), ['heart.model=eikonal', 'time.end=2']
    out = run(case, tmp_path / 'out', *eikonal, 'activation.duration=9',
              'output.checkpoint_interval=2')
    resume = [case, '--output', out, '--resume', *overrides(eikonal + ['time.end=3'])]
    assert 'activation.apd was 9, and is now 8' in refused(*resume, '--set', 'activation.apd=8')
    ecgsim(*resume, '--set', 'activation.apd=9')
    assert summary(out)['settings']['activation']['duration']['value'] == 9
    (tmp_path / 'both.csv').write_text('activation.apd,activation.duration\n1,2\n')
    assert 'two names of one key' in refused('sweep', case, tmp_path / 'both.csv', cwd=tmp_path)
