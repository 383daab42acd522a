type: flood_fighting
form: prefectural
area: "350002000102"
station: 臥龍橋
serial: 2
issued: 2026-07-10 14:10
stage: 準備
observed: 2026-07-10 14:00
water_level: 3.68
rain:
  - {station: 沖市, observed: "2026-07-10 14:00", hourly: 26, total: 100}
instructions: [1]
