type: flood_fighting
form: prefectural
area: "350002000102"
station: 臥龍橋
serial: 1
issued: 2026-07-09 04:10
stage: 待機
observed: 2026-07-09 04:00
water_level: 3.21
rain:
  - {station: 沖市, observed: "2026-07-09 04:00", hourly: 18, total: 74}
instructions: [1]
