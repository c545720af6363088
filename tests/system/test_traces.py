"""`ecgsim compare` and `ecgsim plot`, and the measurements on real ECGs."""
import csv
import re
import xml.etree.ElementTree as xml

import numpy as np
import pytest

from harness import SHARED, columns, ecgsim, needs_shared, refused

LEADS = 'I II III aVR aVL aVF V1 V2 V3 V4 V5 V6'.split()
CLEAN = 'time_ms,I,V1\n0,0.5,-1.25\n2,1.5,0.25\n4,-1,2\n'
REAL = SHARED / 'data' / 'ecg'


def save(path, time, leads):
    np.savetxt(path, np.column_stack([time, *leads.values()]), delimiter=',', comments='',
               header=','.join(['time_ms', *leads]))
    return path


def compare(*arguments):
    rows = list(csv.reader(ecgsim('compare', *arguments, '--csv').stdout.splitlines()))
    return {row[0]: [float(field or 'nan') for field in row[1:]] for row in rows[1:]}


def texts(picture):
    return [node.text for node in xml.parse(picture).iter() if node.tag.endswith('text')]


def test_compare_agrees_with_numpy_and_its_tolerance_sets_the_status(tmp_path):
    time, (ours, noise) = np.arange(50.0), np.random.default_rng(1).normal(size=(2, 2, 50))
    theirs = ours + 0.1 * noise
    a = save(tmp_path / 'a.csv', time, {'I': ours[0], 'V1': ours[1], 'extra': time})
    b = save(tmp_path / 'b.csv', time, {'v1': theirs[1], 'I': theirs[0]})
    found = compare(a, b)
    for name, x, y in zip(('I', 'V1', 'overall'), (*ours, ours.ravel()), (*theirs, theirs.ravel())):
        error = np.linalg.norm(x - y) / np.linalg.norm(y)
        assert found[name] == pytest.approx(
            [error, abs(x - y).max(), abs(x - y).argmax() % 50, np.corrcoef(x, y)[0, 1]])
    assert 'extra' in ecgsim('compare', a, b, '--tolerance', 1.001 * error).stderr
    ecgsim('compare', a, b, '--tolerance', f'{99.9 * error}%', status=1)
    assert list(compare(a, b, '--leads', 'v1', '--from', '0.01 s')) == ['V1', 'overall']


def test_different_sampling_is_interpolated(tmp_path):
    fine, coarse = np.linspace(0, 100, 334), np.arange(0, 101.0, 5)
    a = save(tmp_path / 'a.csv', fine, {'I': np.sin(fine / 10)})
    b = save(tmp_path / 'b.csv', coarse, {'I': np.sin(coarse / 10)})
    bound = (0.3004 / 10) ** 2 / 8
    assert 0 < compare(a, b)['I'][1] < bound and 0 < compare(b, a)['I'][1] < bound


@pytest.mark.parametrize('saved', [
    CLEAN.encode('utf-8-sig'),
    CLEAN.replace('\n', '\r\n').encode('utf-16'),
    CLEAN.replace(',', ';').replace('.', ',').encode(),
    ('My patient, März\n\n' + CLEAN + ',,\n').encode('cp1252'),
    b'"v1", "Time Ms", i\n-1.25, 0, 0.5\n0.25, 2, 1.5\n2, 4, -1\n',
    'Time (s)\tI (µV)\tV1 [mV]\n0\t500\t-1.25\n0.002\t1500\t0.25\n0.004\t-1000\t2\n'.encode(),
    b'time,I,V1\n(s),uV,mV\n0,500,-1.25\n0.002,1500,0.25\n0.004,-1000,2\n',
    b',time_ms,I,V1,note\n1,0,0.5,-1.25,start\n2,2,1.5,0.25,\n3,4,-1,2,end\n'])
def test_a_file_is_read_as_people_save_it(tmp_path, saved):
    (tmp_path / 'é a.csv').write_bytes(saved)
    (tmp_path / 'clean.csv').write_text(CLEAN)
    found = compare(tmp_path / 'é a.csv', tmp_path / 'clean.csv')
    assert list(found) == ['I', 'V1', 'overall'] and found['overall'][1] < 1e-12


@pytest.mark.parametrize('text, words', [
    ('', 'empty'), ('time_ms,I\n', 'no rows'), ('when,I\n0,1\n', 'time_ms'),
    ('time_ms,I\n0,1\n2,inf\n', 'a.csv:3'), ('time_ms,I\n2,1\n2,1\n', 'out of order'),
    ('time_ms,X\n0,1\n', 'share no lead'), ('time_ms,I\n9,1\n', 'share no time'),
    ('time_ms,I,i (uV)\n0,1,1\n', 'two columns')])
def test_bad_files_are_refused(tmp_path, text, words):
    (tmp_path / 'a.csv').write_text(text)
    (tmp_path / 'clean.csv').write_text(CLEAN)
    assert words in refused('compare', 'a.csv', 'clean.csv', cwd=tmp_path)


def test_plot_overlays_files_under_a_legend(tmp_path):
    for name in ('a.csv', 'b.out/ecg.csv', 'c.csv'):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(CLEAN)
    ecgsim('plot', 'a.csv', 'b.out', 'c.csv', '--label', '<b>&', cwd=tmp_path)
    assert {'<b>&', 'b', 'c', 'I', 'V1'} < set(texts(tmp_path / 'plot.svg'))
    assert '.svg' in refused('plot', 'a.csv', '--output', 'c.csv', cwd=tmp_path)


def test_paper_is_true_to_scale_and_has_the_usual_layout(tmp_path):
    ramps = {name: [0, 0.1 * (i + 1)] for i, name in enumerate(LEADS)}
    ecgsim('plot', save(tmp_path / 'a.csv', [0, 400], ramps), '--paper', cwd=tmp_path)
    page = xml.parse(tmp_path / 'plot.svg').getroot()
    assert page.get('viewBox').split()[2:] == [page.get(side)[:-2] for side in ('width', 'height')]
    assert page.get('width').endswith('mm')
    lines = [np.array(re.findall(r'[-\d.]+', path.get('d')), float).reshape(-1, 2)
             for path in page.iter() if path.get('stroke') == '#111']
    pulses = [line for line in lines if len(line) > 2]
    assert len(pulses) == 3
    np.testing.assert_allclose(pulses[0][3] - pulses[0][1], [5, -10])
    strips = sorted((line for line in lines if len(line) == 2), key=lambda line: tuple(line[0]))
    np.testing.assert_allclose([line[1] - line[0] for line in strips],
                               [[10, -height] for height in range(1, 13)])


def read_paper(folder, ecg):
    said = ecgsim('plot', ecg, '--paper', cwd=folder).stdout.splitlines()[0]
    assert said in texts(folder / 'plot.svg')
    return {name: int(value) for name, value in re.findall(r'(\w+) (-?\d+)', said)}


@needs_shared
@pytest.mark.parametrize('beat, record, qrs, axis', [
    ('normal', 'A0016.hea', (60, 110), (-30, 90)), ('lbbb', 'A0057.mat', (120, 200), (-90, 90)),
    ('rbbb', 'A0096', (120, 200), (0, 180))])
def test_real_beats_and_their_records_fit_their_diagnoses(tmp_path, beat, record, qrs, axis):
    whole = read_paper(tmp_path, REAL / record)
    median = read_paper(tmp_path, REAL / f'beat_{beat}.csv')
    assert qrs[0] <= median['QRS'] <= qrs[1] and axis[0] <= median['axis'] <= axis[1]
    assert 340 < median['QT'] < 420 and 60 < whole['rate'] < 80
    for name in median:
        assert whole[name] == pytest.approx(median[name], abs=5)
    tallest = columns(REAL / f'beat_{beat}.csv')['V5'].max()
    table = texts(tmp_path / 'plot.svg')
    r_wave = table[len(table) - table[::-1].index('V5') + 1]
    assert float(r_wave) == pytest.approx(tallest, abs=0.03)


@needs_shared
def test_a_real_record_has_the_samples_that_numpy_reads(tmp_path):
    lines = [line.split() for line in (REAL / '1.hea').read_text().splitlines()[1:13]]
    samples = np.fromfile(REAL / '1.dat', '<i2').reshape(-1, 12)
    leads = {}
    for line, column in zip(lines, samples.T):
        gain, baseline = re.match(r'([\d.]+)\((-?\d+)\)/mV', line[2]).groups()
        leads[line[-1]] = (column - int(baseline)) / float(gain)
    found = compare(REAL / '1.dat', save(tmp_path / 'a.csv', 2 * np.arange(len(samples)), leads))
    assert list(found) == LEADS + ['overall'] and found['overall'][1] < 1e-12
