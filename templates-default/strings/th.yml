home: หน้าแรก
posts: บทความ
pages: หน้า
categories: หมวดหมู่
languages: ภาษา
breadcrumbs: เส้นทางนำทาง
comments: ความคิดเห็น
draft: ฉบับร่าง
older: เก่ากว่า
newer: ใหม่กว่า
older_posts: บทความที่เก่ากว่า
newer_posts: บทความที่ใหม่กว่า
more_posts: บทความอื่น
more_pages: หน้าอื่น
not_found: ไม่พบหน้านี้
nothing_here: ไม่มีเนื้อหาที่ที่อยู่นี้
callout_note: หมายเหตุ
callout_tip: เคล็ดลับ
callout_important: สำคัญ
callout_warning: คำเตือน
callout_caution: ข้อควรระวัง
search: ค้นหา
search_none: ไม่พบผลลัพธ์
search_one: 1 ผลลัพธ์
search_many: "{count} ผลลัพธ์"
search_more: ผลลัพธ์เพิ่มเติม
search_failed: โหลดการค้นหาไม่ได้ โปรดตรวจสอบการเชื่อมต่อหรือโหลดหน้าใหม่
search_needs_script: การค้นหาต้องใช้ JavaScript
archive: คลังบทความ
topics: หัวข้อ
tags: แท็ก
contents: สารบัญ
reading_time: "อ่าน {count} นาที"
related: บทความที่เกี่ยวข้อง
backlinks: ลิงก์มาจาก
copy: คัดลอก
copied: คัดลอกแล้ว
dark_theme: ธีมมืด
skip: ข้ามไปยังเนื้อหา
menu: เมนู
previous: ก่อนหน้า
next: ถัดไป
edit_page: แก้ไขหน้านี้
newest_posts: บทความล่าสุด
all_pages: ทุกหน้า…
link_to: ลิงก์ไปยัง
task: งาน
not_shown: "ไม่แสดงที่นี่: {name}"
revised: ปรับปรุงเมื่อ
latest: ล่าสุด
versions: เวอร์ชัน
old_version: "นี่คือเอกสารของ {name} ซึ่งไม่ใช่เวอร์ชันล่าสุด"
to_latest: ไปที่เวอร์ชันล่าสุด
