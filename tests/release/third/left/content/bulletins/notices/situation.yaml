type: situation_report
area: "350002000102"
serial: 1
issued: 2026-07-10 14:30
next_report: 2026-07-10 16:30
organisation: 岩国市
facility:
  river: 錦川
  bank: 左岸
  place: 岩国市錦見地先
  structure: 堤防
  phenomenon: 漏水
  length: 15
  leakage: 調査中
activity:
  state: 作業実施中
  started: 2026-07-10 14:00
  method: 月の輪
  flood_corps: 24
  support: 無
damage:
  state: 調査中（2026-07-10 17:00）
evacuation:
  state: 有
  district: 錦見
  people: 180
public: false
