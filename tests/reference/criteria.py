#!/usr/bin/python3
"""Applies textbook criteria to one beat of a 12-lead ECG, and exits with 0 if all of them hold.

It delineates the beat by itself, so it does not rely on ecgsim's own measurements. The CSV file has
the time in ms, then I, II, III, aVR, aVL, aVF and V1 to V6 in mV, and starts before the QRS.
docs/verification.md lists the criteria.

usage: criteria.py ECG.csv normal|lbbb|rbbb
"""
import pathlib
import sys

import numpy as np

LEADS = 'I II III aVR aVL aVF V1 V2 V3 V4 V5 V6'.split()
# In ms: the QRS is looked for before QRS_WINDOW, the baseline is taken BASELINE before its onset,
# and the T wave is looked for from ST_SEGMENT after its end.
QRS_WINDOW, BASELINE, ST_SEGMENT = 230, 8, 50
Criteria = dict[str, bool]


class Beat:
    """A beat, resampled at every millisecond."""

    def __init__(self, path: pathlib.Path) -> None:
        table = np.loadtxt(path, delimiter=',', skiprows=1)
        times = np.arange(table[0, 0], table[-1, 0])
        leads = np.stack([np.interp(times, table[:, 0], lead) for lead in table.T[1:13]], 1)
        speed = np.linalg.norm(np.gradient(leads, axis=0), axis=1)
        speed = np.convolve(speed, np.ones(5) / 5, 'same')[:QRS_WINDOW]
        onset, end = np.flatnonzero(speed > 0.1 * speed.max())[[0, -1]]
        leads -= leads[max(onset - BASELINE, 0)]
        size = np.linalg.norm(leads, axis=1)
        t_peak = end + ST_SEGMENT + size[end + ST_SEGMENT:].argmax()
        faded = np.flatnonzero(size[t_peak:] < 0.25 * size[t_peak])
        self.qrs = dict(zip(LEADS, leads[onset:end + 1].T))
        self.t_wave = dict(zip(LEADS, leads[t_peak]))
        self.qrs_ms = end - onset
        self.qt_ms = t_peak + faded[0] - onset if len(faded) else np.inf
        self.axis = np.degrees(np.arctan2(2 / np.sqrt(3) * self.qrs['aVF'].sum(),
                                          self.qrs['I'].sum()))

    def r_dominates(self, name: str) -> bool:
        return bool(self.qrs[name].max() > -self.qrs[name].min())

    def last_third(self, name: str) -> float:
        return float(self.qrs[name][-self.qrs_ms // 3:].mean())


def any_beat(beat: Beat, shortest: int, longest: int) -> Criteria:
    limb, chest = (max(np.ptp(beat.qrs[name]) for name in names)
                   for names in (LEADS[:6], LEADS[6:]))
    return {f'the largest limb QRS, {limb:.2f} mV, is 0.5 to 2.5': 0.5 <= limb <= 2.5,
            f'the largest chest QRS, {chest:.2f} mV, is 0.8 to 4.5': 0.8 <= chest <= 4.5,
            f'QT, {beat.qt_ms} ms, is 300 to 500': 300 <= beat.qt_ms <= 500,
            f'QRS, {beat.qrs_ms} ms, is {shortest} to {longest}':
                shortest <= beat.qrs_ms <= longest}


def normal(beat: Beat) -> Criteria:
    qrs, t_wave = beat.qrs, beat.t_wave
    return any_beat(beat, 60, 110) | {
        f'the axis, {beat.axis:.0f} degrees, is -30 to 90': -30 <= beat.axis <= 90,
        'R dominates in I, II, V5 and V6': all(map(beat.r_dominates, ('I', 'II', 'V5', 'V6'))),
        'S dominates in aVR and V1': not any(map(beat.r_dominates, ('aVR', 'V1'))),
        'V1 and V2 start with an r wave':
            all(qrs[name][:qrs[name].argmin() + 1].max() > 0.03 for name in ('V1', 'V2')),
        'T is upright in I, II and V3 to V6':
            all(t_wave[name] > 0.03 for name in ('I', 'II', 'V3', 'V4', 'V5', 'V6')),
        'T is inverted in aVR': t_wave['aVR'] < 0,
        'T in V5 is under two thirds of R': t_wave['V5'] < qrs['V5'].max() * 2 / 3}


def left_block(beat: Beat) -> Criteria:
    qrs = beat.qrs
    return any_beat(beat, 115, 200) | {
        'V1 and V2 are QS or rS':
            all(-qrs[name].min() > 3 * qrs[name].max() for name in ('V1', 'V2')),
        'R dominates in I and V6': all(map(beat.r_dominates, ('I', 'V6'))),
        'I and V6 have no q wave':
            all(qrs[name][:qrs[name].argmax() + 1].min() > -0.08 for name in ('I', 'V6')),
        'T is upright in V1 and V2': beat.t_wave['V1'] > 0 and beat.t_wave['V2'] > 0}


def right_block(beat: Beat) -> Criteria:
    return any_beat(beat, 115, 200) | {
        'V1 ends in an R wave': beat.last_third('V1') > 0.05,
        'I and V6 end in an S wave': beat.last_third('I') < 0 and beat.last_third('V6') < 0,
        'T is inverted in V1': beat.t_wave['V1'] < 0}


DIAGNOSES = {'normal': normal, 'lbbb': left_block, 'rbbb': right_block}

if __name__ == '__main__':
    if len(sys.argv) != 3 or sys.argv[2] not in DIAGNOSES:
        sys.exit(__doc__)
    results = DIAGNOSES[sys.argv[2]](Beat(pathlib.Path(sys.argv[1])))
    for text, holds in results.items():
        print('met    ' if holds else 'not met', text)
    print(f'{sum(results.values())} of {len(results)} criteria for {sys.argv[2]} are met')
    sys.exit(0 if all(results.values()) else 1)
