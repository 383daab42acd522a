"""A record as Hayami itself would write it."""

from tests.office import AREA

CLEAN = f"""\
type: flood
area: "{AREA}"
serial: 3
issued: 2026-07-10 14:20
level: 4
headline: 髙﨑①地区で、国道２号が冠水
observed: 2026-07-10 14:00
stations:
  - name: 上橋
    level: 4
    values: [5.35, 欠測, 欠測, 5.30]
"""
